package io.pagelab.replay;

import io.pagelab.replay.model.Counts;
import io.pagelab.replay.model.Memory;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.workload.PageSequence;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** One workload under one policy at one size, not yet replayed. */
record Run(
        String trace, PageSequence sequence, String policy, String reclaimer, long frames, Supplier<Memory> newMemory) {

    /** Tells {@code replayed} the length of each batch that it finishes. */
    ReplayResult replay(LongConsumer replayed) {
        try (Memory memory = newMemory.get()) {
            for (int index = 0; index < sequence.batchCount(); index++) {
                if (Thread.currentThread().isInterrupted()) {
                    throw new CancellationException();
                }
                int[] batch = sequence.batch(index);
                memory.replay(batch);
                replayed.accept(batch.length);
            }
            Counts counts = memory.counts();
            Plugins.requireOwnVictims(policy, counts.evictions(), counts.fallbackEvictions());
            return new ReplayResult(
                    trace,
                    sequence.accesses(),
                    sequence.distinctPages(),
                    policy,
                    reclaimer,
                    frames,
                    counts.faults(),
                    counts.writeBacks(),
                    counts.directReclaims(),
                    counts.fallbackEvictions(),
                    counts.policyCounters());
        }
    }
}
