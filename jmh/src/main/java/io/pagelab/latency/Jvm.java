package io.pagelab.latency;

import io.pagelab.PagePool;
import java.lang.management.CompilationMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import org.jspecify.annotations.Nullable;

/** What the JVM does beside a run, and would be blamed on the pool. Any thread may call any method. */
final class Jvm {
    private static @Nullable PagePool decoy;

    private Jvm() {}

    /**
     * The JIT specialises hits for one open pool, and throws that code away when the next takes its place. A tiny pool
     * keeps the place for good, so that every run finds the same code compiled.
     */
    static synchronized void keepCompiledCode() {
        if (decoy == null) {
            decoy = PagePool.builder()
                    .frames(1)
                    .reclaimer("demand")
                    .store("memory")
                    .open();
        }
    }

    /** It rises whenever a compilation ends. */
    static long compilingMillis() {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        return compiler != null && compiler.isCompilationTimeMonitoringSupported()
                ? compiler.getTotalCompilationTime()
                : 0;
    }

    static long collections() {
        return ManagementFactory.getGarbageCollectorMXBeans().stream()
                .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                .sum();
    }
}
