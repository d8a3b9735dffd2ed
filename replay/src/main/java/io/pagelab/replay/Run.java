package io.pagelab.replay;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.model.Counts;
import io.pagelab.replay.model.Memory;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.workload.PageSequence;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/**
 * One workload under one policy at one size, not yet replayed.
 *
 * @param limited whether running out of memory is the doing of the user's settings, and not a failure
 */
record Run(
        String trace,
        PageSequence sequence,
        String policy,
        String reclaimer,
        long frames,
        boolean limited,
        Supplier<Memory> newMemory) {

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
                    counts.policyCounters(),
                    counts.reclaimerCounters());
        } catch (OutOfFramesException e) {
            if (limited) {
                throw new BadInputException(
                        trace + ": " + policy + " with " + frames + " frames: " + e.getMessage()
                                + "; add frames, or ease minTtl or swapLimit",
                        e);
            }
            throw e;
        }
    }
}
