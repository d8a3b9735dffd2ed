package io.pagelab.latency;

import java.lang.management.CompilationMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;

/**
 * The JVM's own work, which takes a processor from the pool.
 *
 * @param compilingMillis counted as each compilation ends
 */
public record JvmWork(long collections, long compilingMillis) {
    static JvmWork soFar() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return new JvmWork(
                ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                        .sum(),
                compiler != null && compiler.isCompilationTimeMonitoringSupported()
                        ? compiler.getTotalCompilationTime()
                        : 0);
    }

    JvmWork since(JvmWork earlier) {
        return new JvmWork(collections - earlier.collections, compilingMillis - earlier.compilingMillis);
    }
}
