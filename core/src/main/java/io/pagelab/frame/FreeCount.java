package io.pagelab.frame;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.memory.Words;

/**
 * How many of a bank's frames are free: those in {@link FreeRuns} (63..32) over those on the {@link FreeList}'s stack
 * (31..0). Lock-free; any thread may call any method.
 *
 * <p>A taker lowers its count before it takes, and a giver raises it after it gives, so neither count ever overstates.
 * They share a word so that racing takers of either kind cannot break into the reserve together.
 */
final class FreeCount {
    private static final int RUNS_SHIFT = 32;

    private final Longs word;

    FreeCount(Memory memory) {
        word = memory.longs(Words.ISOLATED / Long.BYTES);
    }

    int total() {
        return total(word.getVolatile(0));
    }

    int stacked() {
        return (int) word.getVolatile(0);
    }

    /** Sets aside up to {@code most} frames of the stack, leaving {@code floor} in all, and says how many. */
    int reserveStacked(int most, int floor) {
        while (true) {
            long counts = word.getVolatile(0);
            int count = Math.min(Math.min(most, (int) counts), total(counts) - floor);
            if (count <= 0) {
                return 0;
            }
            if (word.compareAndSet(0, counts, counts - count)) {
                return count;
            }
        }
    }

    /** Sets aside exactly {@code count} frames of the runs, unless that would leave fewer than {@code floor} in all. */
    boolean tryReserveInRuns(int count, int floor) {
        while (true) {
            long counts = word.getVolatile(0);
            if (counts >>> RUNS_SHIFT < count || total(counts) - count < floor) {
                return false;
            }
            if (word.compareAndSet(0, counts, counts - ((long) count << RUNS_SHIFT))) {
                return true;
            }
        }
    }

    void addStacked(int count) {
        word.getAndAdd(0, count);
    }

    void addInRuns(int count) {
        word.getAndAdd(0, (long) count << RUNS_SHIFT);
    }

    private static int total(long counts) {
        return (int) counts + (int) (counts >>> RUNS_SHIFT);
    }
}
