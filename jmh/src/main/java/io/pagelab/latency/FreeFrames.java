package io.pagelab.latency;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.function.IntSupplier;

/**
 * The length of the free list, tick by tick. One driver thread samples it between its operations, because a thread of
 * its own would take the reclaimer's processor. For one thread at a time.
 */
final class FreeFrames {
    private static final long SHORTEST_TICK = 50_000;
    private static final int MOST_TICKS = 1 << 19;
    private static final int MISSED = -1;

    private final long tick;
    private final int[] levels;
    private long nextTick;
    private int ticks = 1;

    /** For a run of at most that length. */
    FreeFrames(long longestNanos) {
        tick = Math.max(SHORTEST_TICK, Math.ceilDiv(longestNanos, MOST_TICKS));
        levels = new int[(int) (longestNanos / tick) + 1];
        Arrays.fill(levels, MISSED);
    }

    /** Reads the gauge if a new tick has begun, and returns the nanoseconds until the next. The first call is at 0. */
    long sample(long now, IntSupplier gauge) {
        if (now >= nextTick) {
            ticks = (int) Math.min(now / tick + 1, levels.length);
            levels[ticks - 1] = gauge.getAsInt();
            nextTick = (now / tick + 1) * tick;
        }
        return nextTick - now;
    }

    /** Ends the sampling. Through a tick that the thread spent within an operation, the level before it stands. */
    void finish() {
        for (int index = 1; index < ticks; index++) {
            levels[index] = levels[index] == MISSED ? levels[index - 1] : levels[index];
        }
    }

    long tickNanos() {
        return tick;
    }

    /** The ticks from that of {@code from} to that before {@code to}, and at least one. */
    IntSummaryStatistics between(long from, long to) {
        int first = Math.clamp(from / tick, 0, ticks - 1);
        return Arrays.stream(levels, first, Math.clamp(Math.ceilDiv(to, tick), first + 1, ticks))
                .summaryStatistics();
    }
}
