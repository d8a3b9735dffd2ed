package io.pagelab.lockstep;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;

/** Tells whether a benchmark works on any thread but those that JMH gave it. For JMH's main thread. */
final class OtherThreads {
    /** In each iteration. JMH's link to its host and the JDK's own threads stay far below it. */
    private static final long IDLE_NANOS = 1_000_000;

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private long started;
    private long nanos;

    /** Whether, since the last call, no thread was started and the others were idle. */
    boolean wereIdle() {
        if (!threads.isThreadCpuTimeSupported()) {
            return false;
        }
        long startedBefore = started;
        long nanosBefore = nanos;
        started = threads.getTotalStartedThreadCount();
        nanos = 0;
        for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
            if (thread != null && !isHarness(thread)) {
                nanos += threads.getThreadCpuTime(thread.getThreadId());
            }
        }
        return started == startedBefore && nanos - nanosBefore < IDLE_NANOS;
    }

    private static boolean isHarness(ThreadInfo thread) {
        return thread.getThreadId() == Thread.currentThread().getId()
                || thread.getThreadName().contains(Messages.WORKER_MARK)
                || thread.getThreadName().equals(Mailbox.THREAD_NAME);
    }
}
