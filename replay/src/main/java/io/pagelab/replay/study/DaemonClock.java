package io.pagelab.replay.study;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** The CPU time of one pool's own threads. Make it just before the pool: it leaves out those that exist already. */
final class DaemonClock {
    private static final String PREFIX = "pagelab-";

    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Set<Long> strangers;

    /** The last reading of each thread, kept after its end so that the sum never falls. */
    private final Map<Long, Long> nanosByThread = new HashMap<>();

    DaemonClock() {
        if (!threads.isThreadCpuTimeSupported() || !threads.isThreadCpuTimeEnabled()) {
            throw new StudyFailedException("this JVM does not measure the CPU time of threads");
        }
        strangers = read().keySet();
    }

    long nanos() {
        nanosByThread.putAll(read());
        nanosByThread.keySet().removeAll(strangers);
        return nanosByThread.values().stream().mapToLong(Long::longValue).sum();
    }

    /** How many threads {@link #nanos} has seen. */
    int daemons() {
        return nanosByThread.size();
    }

    private Map<Long, Long> read() {
        Map<Long, Long> readings = new HashMap<>();
        for (ThreadInfo thread : threads.getThreadInfo(threads.getAllThreadIds())) {
            if (thread != null && thread.getThreadName().startsWith(PREFIX)) {
                long nanos = threads.getThreadCpuTime(thread.getThreadId());
                if (nanos >= 0) {
                    readings.put(thread.getThreadId(), nanos);
                }
            }
        }
        return readings;
    }
}
