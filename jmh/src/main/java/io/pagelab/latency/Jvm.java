package io.pagelab.latency;

import io.pagelab.PagePool;
import io.pagelab.replay.load.Pacer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Keeps the JVM's own work out of a run, where it would be blamed on the pool. Any thread may call any method. */
final class Jvm {
    private static final Duration REST = Duration.ofMillis(50);

    /** Of processor time in one rest. Linux counts it in steps of this size. */
    private static final Duration IDLE = Duration.ofMillis(10);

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

    /**
     * Collects the garbage, so that no collection is due during a run. Then waits until the whole process is idle, its
     * daemons and its JIT included. With a limit of zero it does neither.
     */
    static void settle(Duration limit) {
        if (limit.isZero()) {
            return;
        }
        System.gc();
        for (long rests = limit.dividedBy(REST); rests > 0; rests--) {
            Duration before = processorTime();
            Pacer.SLEEPY.rest(REST);
            if (processorTime().minus(before).compareTo(IDLE) <= 0) {
                return;
            }
        }
    }

    private static Duration processorTime() {
        return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }
}
