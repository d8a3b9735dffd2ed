package io.pagelab.hunt.torture;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;

/**
 * Waits for a round, and tells a hang from a starved machine. While nothing moves, it counts only the time in which it
 * gets a share of a processor itself, since the round's threads would then have had one too. For one thread.
 */
final class Watchdog {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration WORK_PER_TICK = Duration.ofMillis(5);

    /** A disk that others keep busy can hold a system call for very long. */
    private static final int DISK_ALLOWANCE = 10;

    private final Duration patience;

    Watchdog(Duration patience) {
        this.patience = patience;
    }

    /** Returns true once the thread has ended or there is a failure, and false for a hang. */
    boolean await(Thread director, Signals signals) throws InterruptedException {
        long seen = -1;
        Duration still = Duration.ZERO;
        while (!director.join(TICK) && signals.failure() == null) {
            if (signals.progress() != seen) {
                seen = signals.progress();
                still = Duration.ZERO;
            } else if (still.compareTo(patience) >= 0) {
                return false;
            } else {
                work();
                still = still.plus(isAnyoneAtTheDisk() ? TICK.dividedBy(DISK_ALLOWANCE) : TICK);
            }
        }
        return true;
    }

    private static void work() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long start = threads.getCurrentThreadCpuTime(); // Negative where it cannot be measured.
        while (start >= 0 && threads.getCurrentThreadCpuTime() - start < WORK_PER_TICK.toNanos()) {
            Thread.onSpinWait();
        }
    }

    private static boolean isAnyoneAtTheDisk() {
        return Thread.getAllStackTraces().values().stream()
                .filter(stack -> stack.length > 0 && stack[0].isNativeMethod())
                .map(stack -> stack[0].getClassName())
                .anyMatch(name -> name.startsWith("sun.nio.fs.")
                        || name.contains("FileDispatcher")
                        || name.equals("java.nio.MappedMemoryUtils"));
    }
}
