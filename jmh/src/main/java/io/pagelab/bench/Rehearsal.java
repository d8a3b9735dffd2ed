package io.pagelab.bench;

import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.Tuning;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.model.PoolMemory;
import io.pagelab.replay.model.PoolSettings;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;

/**
 * Tries a row's pool in virtual time, before any fork. Only the pool knows which settings it refuses, and how much of
 * its memory a reclaimer keeps free.
 */
final class Rehearsal {
    /** Stands for what a live pool holds back besides: the free frames in its threads' batches. */
    private static final int LEAST_MARGIN = 128;

    private static final int MOST_GROWTH = 8;

    private final PoolSettings settings;
    private final String policy;

    private Rehearsal(PoolSettings settings, String policy) {
        this.settings = settings;
        this.policy = policy;
    }

    /** Throws {@link BadInputException} if the pool refuses the settings, or they never let all pages stay. */
    static Tuning tune(String reclaimer, String policy, ConfigFile config, int pages, int residentShare) {
        if (reclaimer.equals(Tuning.DEFAULT.reclaimer()) && !config.isGiven()) {
            return Tuning.DEFAULT;
        }
        var rehearsal = new Rehearsal(
                new PoolSettings(reclaimer, null, null, null, null, config, CacheSettings.PAGE_SIZE), policy);
        int usual = CacheSettings.framesFor(pages, residentShare);
        try {
            if (residentShare == CacheSettings.ALL_RESIDENT) {
                return new Tuning(reclaimer, config, rehearsal.framesToHold(pages, usual) - usual);
            }
            new PoolMemory(rehearsal.settings, policy, 1, usual).close();
            return new Tuning(reclaimer, config, 0);
        } catch (IllegalArgumentException e) {
            String file = config.isGiven() ? config + ": " : "";
            throw new BadInputException(
                    file + reclaimer + " at " + residentShare + " % resident (" + usual + " frames): " + e.getMessage(),
                    e);
        }
    }

    private int framesToHold(int pages, int usual) {
        int withMargin = pages + Math.max(pages / 32, LEAST_MARGIN);
        try (PageSequence filling = Workload.of("loop:writes=0,pages=" + withMargin + ",accesses=" + withMargin)
                .load(_ -> {})) {
            for (int frames = usual; frames <= MOST_GROWTH * usual; frames += frames / 4) {
                if (holds(filling, frames)) {
                    return frames;
                }
            }
        }
        throw new IllegalArgumentException("these settings evict pages even from " + MOST_GROWTH
                + " times as many frames; change them, or measure a smaller resident share");
    }

    private boolean holds(PageSequence filling, int frames) {
        try (var memory = new PoolMemory(settings, policy, filling.distinctPages(), frames)) {
            for (int index = 0; index < filling.batchCount(); index++) {
                memory.replay(filling.batch(index));
            }
            return memory.counts().evictions() == 0;
        } catch (OutOfFramesException _) {
            return false;
        }
    }
}
