package io.pagelab.zone;

import io.pagelab.design.ReclaimParts;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.evict.Scan;
import io.pagelab.fit.Fit;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.frame.FreeList;
import io.pagelab.spi.ReclaimPass;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * Frees as many frames of a zone as a {@link Shrink} will take, so that the pages which go are those that the policy
 * values least, and not those that happen to lie in the last sections. For the thread that is shrinking.
 */
final class Room {
    /** Keeps a search short, since closing the pool is noticed between two. */
    private static final int MOST_PER_SEARCH = 4096;

    private final Zones zones;
    private final ReclaimParts pool;
    private final Frames frames;
    private final Scan scan;
    private final ToIntFunction<Zone> excess;

    /** {@code excess} tells how many frames a zone has still to lose. */
    Room(Zones zones, ReclaimParts pool, Scan scan, ToIntFunction<Zone> excess) {
        this.zones = zones;
        this.pool = pool;
        this.frames = pool.eviction().frames();
        this.scan = scan;
        this.excess = excess;
    }

    /** Moves pages to zones that have frames to spare, and evicts only for what is still lacking. */
    void makeFor(List<Range> ranges) {
        pool.workers().drainBatches();
        ranges.forEach(this::spill);
        ranges.stream().map(Range::zone).distinct().forEach(zone -> evict(zone, -spare(zone)));
    }

    /** Makes up for the faults since {@link #makeFor}. */
    void topUp(Range range) {
        evict(range.zone(), range.length() - range.zone().bank().freeList().size());
    }

    /** The free frames that the zone needs neither to shrink nor to stay above its low watermark. */
    private int spare(Zone zone) {
        ReclaimPlan plan = zone.plan();
        return zone.bank().freeList().size() - excess.applyAsInt(zone) - (plan == null ? 0 : plan.lowWatermark());
    }

    private void spill(Range range) {
        Zone zone = range.zone();
        for (int frame = range.first(); frame < range.first() + range.length() && spare(zone) < 0; frame++) {
            int to = FrameWords.isBusy(frames.words().get(frame)) ? Frames.NONE : takeSpare(zone, frames.length(frame));
            if (to != Frames.NONE && pool.evictors().mover().migrate(frame, to, scan.worker())) {
                zone.bank().freeList().give(frame);
            }
        }
    }

    private int takeSpare(Zone shrinking, int length) {
        for (Zone other : zones.fallbacksOf(shrinking)) {
            int start = spare(other) < length ? Frames.NONE : take(other.bank().freeList(), length);
            if (start != Frames.NONE) {
                return start;
            }
        }
        return Frames.NONE;
    }

    private static int take(FreeList list, int length) {
        if (length == 1) {
            return list.take(0);
        }
        list.folios().runs().gather();
        int head = list.folios().runs().takeAligned(Fit.FIRST, length, 0);
        if (head != Frames.NONE) {
            list.folios().join(head, length);
        }
        return head;
    }

    /** Stops short if nothing can leave; isolating then finds out why. */
    private void evict(Zone zone, int count) {
        Scan inZone = scan.in(zone.bank());
        int freed = 1;
        for (int left = count; left > 0 && freed > 0; left -= freed) {
            pool.eviction().spaces().requireOpen();
            freed = inZone.reclaim(Math.min(left, MOST_PER_SEARCH), ReclaimPass.FIRST_PRIORITY, 0);
        }
        inZone.batch().drain();
    }
}
