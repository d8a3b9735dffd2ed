package io.pagelab.hunt.torture;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/** What a run must not pile up. Each is measured between rounds, when no pool is open. */
enum Resource {
    HEAP_AFTER_GC(16 << 20, true),
    /**
     * What arenas and direct buffers hold, exactly; it needs {@code -XX:NativeMemoryTracking=summary}. The JVM's buffers
     * for joined transfers are made at need, up to 16 MiB.
     */
    TRACKED_NATIVE_MEMORY(18 << 20, true),
    /** The heap, the compiler and malloc keep some, so this shows only a large leak. */
    RESIDENT_MEMORY(192 << 20, true),
    MAPPED_SCRATCH_FILES(0, false),
    THREADS(10, false),
    /** The pollers of virtual threads take some, the more on a large machine. */
    FILE_DESCRIPTORS(12 + 4L * Runtime.getRuntime().availableProcessors(), false);

    private static final Path PROCESS = Path.of("/proc/self");

    private final long slack;
    private final boolean inBytes;

    Resource(long slack, boolean inBytes) {
        this.slack = slack;
        this.inBytes = inBytes;
    }

    /** By how much it may rise as classes load and the JDK starts its helpers, and as it first touches its heap. */
    long slack(long largestHeap) {
        return this == RESIDENT_MEMORY ? slack + largestHeap : slack;
    }

    String label() {
        return Tally.label(this).replace('-', ' ').replace("gc", "GC");
    }

    String format(long amount) {
        return inBytes ? String.format(Locale.ROOT, "%.1f MiB", amount / (double) (1 << 20)) : Long.toString(amount);
    }

    /** Empty where this JVM or system does not tell. */
    OptionalLong measure(Path scratch) throws IOException {
        boolean hasProc = Files.isDirectory(PROCESS);
        return switch (this) {
            case HEAP_AFTER_GC -> OptionalLong.of(heapAfterGc());
            case TRACKED_NATIVE_MEMORY -> trackedNativeMemory();
            case RESIDENT_MEMORY -> hasProc ? residentMemory() : OptionalLong.empty();
            case MAPPED_SCRATCH_FILES -> hasProc ? OptionalLong.of(mappingsUnder(scratch)) : OptionalLong.empty();
            case THREADS -> OptionalLong.of(threads());
            case FILE_DESCRIPTORS ->
                ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
                        ? OptionalLong.of(system.getOpenFileDescriptorCount())
                        : OptionalLong.empty();
        };
    }

    private static long heapAfterGc() {
        var memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }

    private static OptionalLong trackedNativeMemory() throws IOException {
        try {
            Object[] arguments = {new String[] {"summary", "scale=KB"}};
            String summary = (String) ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "vmNativeMemory",
                            arguments,
                            new String[] {String[].class.getName()});
            return summary.contains("Total:")
                    ? OptionalLong.of(kibibytes(summary, " Other \\(reserved=\\d+KB, committed=(\\d+)KB")
                            .orElse(0))
                    : OptionalLong.empty();
        } catch (JMException failure) {
            throw new IOException("cannot ask the JVM for its native memory", failure);
        }
    }

    private static OptionalLong residentMemory() throws IOException {
        return kibibytes(Files.readString(PROCESS.resolve("status")), "VmRSS:\\s*(\\d+) kB");
    }

    private static long mappingsUnder(Path scratch) throws IOException {
        String folder = scratch.toRealPath() + File.separator;
        try (Stream<String> lines = Files.lines(PROCESS.resolve("maps"))) {
            return lines.filter(line -> line.contains(folder)).count();
        }
    }

    /** Without the carriers of virtual threads, which come and go as the JDK sees fit. */
    private static long threads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> !(thread instanceof ForkJoinWorkerThread))
                .count();
    }

    private static OptionalLong kibibytes(String text, String regex) {
        Matcher number = Pattern.compile(regex).matcher(text);
        return number.find() ? OptionalLong.of(Long.parseLong(number.group(1)) << 10) : OptionalLong.empty();
    }
}
