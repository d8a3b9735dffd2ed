package io.pagelab.lockstep;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;

/**
 * Counts what all other threads allocate. JMH's own profiler would count the caller too, and before JMH 1.35 it sleeps
 * half a second after each iteration. For one thread.
 */
final class AllocationMeter {
    private static final long UNKNOWN = -1;

    /** The key of a count that covers all threads, ended ones too. No thread has this id. */
    private static final long ALL_THREADS = 0;

    private Map<Long, Long> atStart = Map.of();

    void start() {
        atStart = bytesByThread();
    }

    long stop() {
        Map<Long, Long> now = bytesByThread();
        if (now.isEmpty()) {
            return UNKNOWN;
        }
        long bytes = 0;
        for (Map.Entry<Long, Long> thread : now.entrySet()) {
            bytes += thread.getValue() - atStart.getOrDefault(thread.getKey(), 0L);
        }
        return Math.max(0, bytes);
    }

    private static Map<Long, Long> bytesByThread() {
        // Without its module, even the test for the interface would throw.
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()
                || !(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean)) {
            return Map.of();
        }
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        if (!threads.isThreadAllocatedMemorySupported() || !threads.isThreadAllocatedMemoryEnabled()) {
            return Map.of();
        }
        long self = Thread.currentThread().getId();
        try {
            long total = (Long)
                    ThreadMXBean.class.getMethod("getTotalThreadAllocatedBytes").invoke(threads);
            return Map.of(ALL_THREADS, total - threads.getThreadAllocatedBytes(self));
        } catch (ReflectiveOperationException olderJdk) {
            Map<Long, Long> living = new HashMap<>();
            for (long id : threads.getAllThreadIds()) {
                long bytes = threads.getThreadAllocatedBytes(id);
                if (id != self && bytes >= 0) {
                    living.put(id, bytes);
                }
            }
            return living;
        }
    }
}
