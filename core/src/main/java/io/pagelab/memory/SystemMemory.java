package io.pagelab.memory;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/**
 * Refuses a pool that the machine cannot hold. Linux grants almost any allocation and kills the process when it is
 * touched, so waiting for the allocation to fail would give no error at all.
 */
public final class SystemMemory {
    /** Asking takes tens of milliseconds the first time, which is not worth it for less than this. */
    private static final long ALWAYS_GRANTED = 64 << 20;

    private static final Pattern AVAILABLE = Pattern.compile("MemAvailable:\\s+(\\d+) kB");

    private SystemMemory() {}

    public static void requireAvailable(long bytes) {
        if (bytes <= ALWAYS_GRANTED) {
            return;
        }
        long available = Math.min(machineOrContainerLimit(), availableOnLinux());
        if (bytes > available) {
            throw new IllegalArgumentException("the pool needs " + (bytes >> 20) + " MiB of memory, but only "
                    + (available >> 20) + " MiB are available");
        }
    }

    private static long machineOrContainerLimit() {
        return Modules.has("jdk.management")
                        && ManagementFactory.getOperatingSystemMXBean() instanceof OperatingSystemMXBean system
                ? system.getTotalMemorySize()
                : Long.MAX_VALUE;
    }

    private static long availableOnLinux() {
        try {
            var line = AVAILABLE.matcher(Files.readString(Path.of("/proc/meminfo")));
            return line.find() ? Long.parseLong(line.group(1)) << 10 : Long.MAX_VALUE;
        } catch (IOException notLinux) {
            return Long.MAX_VALUE;
        }
    }
}
