package io.pagelab.replay.study;

import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.replay.model.LruMemory;
import io.pagelab.replay.model.Memory;
import io.pagelab.replay.model.NextUses;
import io.pagelab.replay.model.OptMemory;
import io.pagelab.replay.plugin.Plugins;
import io.pagelab.replay.workload.PageSequence;
import java.util.BitSet;
import java.util.function.IntToLongFunction;

/** Tells which accesses fault, where a replay tells only how many. It looks at the count after each one. */
final class FaultProbe {
    private final PageSequence sequence;
    private final NextUses nextUses;
    private final int length;

    /** Takes only the first {@code length} accesses. */
    FaultProbe(PageSequence sequence, int length) {
        this.sequence = sequence;
        this.nextUses = new NextUses(sequence);
        this.length = length;
    }

    int distinctPages() {
        BitSet pages = new BitSet();
        risesOf(access -> {
            pages.set(PageSequence.page(access));
            return 0;
        });
        return pages.cardinality();
    }

    /** The indices of the accesses that fault, with one frame reclaimed on demand. Any thread may call it. */
    BitSet faults(String policy, long frames) {
        return switch (policy) {
            case "lru" -> ofModel(new LruMemory(sequence.distinctPages(), frames));
            case "opt" -> ofModel(new OptMemory(nextUses, frames));
            default -> ofPool(policy, (int) Math.min(frames, sequence.distinctPages()));
        };
    }

    private BitSet ofModel(Memory model) {
        try (model) {
            return risesOf(access -> {
                model.replay(new int[] {access});
                return model.counts().faults();
            });
        }
    }

    private BitSet ofPool(String policy, int frames) {
        try (SteppedPool pool =
                new SteppedPool(builder -> builder.frames(frames).policy(policy))) {
            Region region = pool.mapAnonymous(sequence.distinctPages());
            BitSet faults = risesOf(access -> {
                pool.access(region, PageSequence.page(access), PageSequence.isWrite(access));
                return pool.statistics().faults();
            });
            PoolStatistics counts = pool.statistics();
            Plugins.requireOwnVictims(policy, Plugins.victimsSought(counts), counts.fallbackEvictions());
            return faults;
        }
    }

    private BitSet risesOf(IntToLongFunction countAfter) {
        BitSet rises = new BitSet(length);
        long count = 0;
        int index = 0;
        for (int batchIndex = 0; index < length; batchIndex++) {
            int[] batch = sequence.batch(batchIndex);
            for (int i = 0; i < batch.length && index < length; i++) {
                long before = count;
                count = countAfter.applyAsLong(batch[i]);
                rises.set(index++, count > before);
            }
        }
        return rises;
    }
}
