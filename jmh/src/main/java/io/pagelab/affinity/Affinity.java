package io.pagelab.affinity;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Linux's thread affinity. Elsewhere there are no processors to choose from. Any thread may call any method. */
public final class Affinity {
    /** What Linux keeps of a thread's name. */
    public static final int NAME_LENGTH = 15;

    /** The C library's cpu_set_t. */
    private static final int MASK_WORDS = 16;

    /** Stands for the calling thread. */
    public static final int CALLER = 0;

    private Affinity() {}

    /** Those on which this process may run. */
    public static List<Integer> processors() {
        long[] mask = new long[MASK_WORDS];
        return call("sched_getaffinity", CALLER, mask)
                ? BitSet.valueOf(mask).stream().boxed().toList()
                : List.of();
    }

    /** Does nothing if the thread has ended, or if the system refuses. */
    public static void confine(int thread, List<Integer> processors) {
        BitSet mask = new BitSet();
        processors.forEach(mask::set);
        call("sched_setaffinity", thread, Arrays.copyOf(mask.toLongArray(), MASK_WORDS));
    }

    /** The threads of a process by ascending id, with their names. */
    public static Map<Integer, String> threadsOf(long process) {
        Map<Integer, String> names = new TreeMap<>();
        try (Stream<Path> tasks = Files.list(Path.of("/proc", Long.toString(process), "task"))) {
            for (Path task : tasks.toList()) {
                names.put(Integer.valueOf(task.getFileName().toString()), nameOf(task));
            }
        } catch (IOException _) {
            // The process has ended, which its host will report.
        }
        return names;
    }

    private static String nameOf(Path task) {
        try {
            return Files.readString(task.resolve("comm"), ISO_8859_1).stripTrailing();
        } catch (IOException threadHasEnded) {
            return "";
        }
    }

    @SuppressWarnings("restricted")
    private static boolean call(String function, int thread, long[] mask) {
        Linker linker = Linker.nativeLinker();
        var address = linker.defaultLookup().find(function);
        if (address.isEmpty()) {
            return false;
        }
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment words = arena.allocateFrom(JAVA_LONG, mask);
            int status = (int)
                    linker.downcallHandle(address.get(), FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, ADDRESS))
                            .invokeExact(thread, words.byteSize(), words);
            MemorySegment.copy(words, JAVA_LONG, 0, mask, 0, MASK_WORDS);
            return status == 0;
        } catch (Throwable e) {
            throw new IllegalStateException(function + " cannot be called", e);
        }
    }
}
