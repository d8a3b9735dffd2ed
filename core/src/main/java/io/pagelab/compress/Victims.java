package io.pagelab.compress;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntToLongFunction;

/**
 * Picks the segment that ranks lowest of an evenly spaced sample, where XNU keeps queues under a lock. Each sample starts
 * one further on than the last. Lock-free; any thread may call any method.
 */
final class Victims {
    /** The rank of a segment that must not be picked. */
    static final long UNFIT = Long.MAX_VALUE;

    /** Up to this many segments, the choice is exact. */
    private static final int SAMPLE = 64;

    private static final int FEWEST_TRIES = 2;
    private static final int MOST_TRIES = 64;

    private final Segments segments;
    private final IntToLongFunction rank;
    private final AtomicInteger turn = new AtomicInteger();

    Victims(Segments segments, IntToLongFunction rank) {
        this.segments = segments;
        this.rank = rank;
    }

    /** Returns a segment that the caller must {@link Segments#unclaim}, or {@link Segments#NONE}. */
    int claim() {
        int end = segments.end();
        int stride = Math.ceilDiv(end, SAMPLE);
        for (int tries = Math.clamp(stride, FEWEST_TRIES, MOST_TRIES); tries > 0 && end > 0; tries--) {
            int victim = lowest(Math.floorMod(turn.getAndIncrement(), stride), stride, end);
            if (victim != Segments.NONE && segments.tryClaim(victim)) {
                return victim;
            }
        }
        return Segments.NONE;
    }

    private int lowest(int first, int stride, int end) {
        int best = Segments.NONE;
        long bestRank = UNFIT;
        for (int segment = first; segment < end; segment += stride) {
            long itsRank = isAvailable(segment) ? rank.applyAsLong(segment) : UNFIT;
            if (itsRank < bestRank) {
                best = segment;
                bestRank = itsRank;
            }
        }
        return best;
    }

    /** Leaves out those that a stalled thread is emptying, writing or keeping alive, so that it holds nobody up. */
    private boolean isAvailable(int segment) {
        return SegmentState.isOpen(segments.state(segment))
                && segments.isSettled(segment)
                && segments.weight(segment) > 0;
    }
}
