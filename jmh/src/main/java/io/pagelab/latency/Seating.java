package io.pagelab.latency;

import io.pagelab.affinity.Affinity;
import io.pagelab.replay.load.Pacer;
import java.util.List;

/**
 * Gives each driver thread a processor of its own, and every other thread of this JVM the rest, until it is closed.
 * Left alone, Linux often wakes a daemon on the processor of the fault that woke it, and background reclaim then stops
 * the foreground for as long as it runs. Where the processors are too few, or cannot be chosen, it does nothing.
 */
final class Seating implements AutoCloseable {
    private final List<Integer> all = Affinity.processors();
    private final boolean roomy;
    private final boolean apart;

    Seating(int drivers) {
        roomy = drivers < Runtime.getRuntime().availableProcessors();
        if (roomy && drivers < all.size()) {
            confineAll(all.subList(0, all.size() - drivers));
        }
        // A sandbox may refuse, or hide the threads.
        apart = !Affinity.processors().equals(all);
    }

    /** Whether the drivers have processors of their own. */
    boolean isApart() {
        return apart;
    }

    /** Spinning is exact, but only while it leaves the reclaimer a processor. */
    Pacer pacer() {
        return roomy ? Pacer.PUNCTUAL : Pacer.COURTEOUS;
    }

    /** Each driver thread calls it, with its own number. */
    void sit(int driver) {
        if (isApart()) {
            Affinity.confine(Affinity.CALLER, List.of(all.get(all.size() - 1 - driver)));
        }
    }

    @Override
    public void close() {
        if (isApart()) {
            confineAll(all);
        }
    }

    private static void confineAll(List<Integer> processors) {
        Affinity.threadsOf(ProcessHandle.current().pid())
                .keySet()
                .forEach(thread -> Affinity.confine(thread, processors));
    }
}
