package io.pagelab.replay.workload;

import java.util.Arrays;

/**
 * Pages in the order of their last use, the latest on top, for one thread. Each operation takes amortised O(log n)
 * time, and memory follows the highest page number.
 *
 * <p>Every use takes the next of a row of slots and vacates the page's old one, so a page's depth is the number of
 * taken slots after its own. A Fenwick tree counts those 64 at a time. When the row runs out, the pages close ranks.
 */
public final class RecencyStack {
    /** The depth of a page that is not in the stack. */
    public static final int ABSENT = -1;

    private static final int SPARE_WORDS = 16;

    /** One more than the slot, so that 0 means none. */
    private int[] slotOfPage;

    private int[] pageOfSlot = {};
    private long[] taken = {};
    private int[] tree = {};
    private int nextSlot;
    private int size;

    /** The stack grows beyond {@code expectedPages} if it must. */
    public RecencyStack(int expectedPages) {
        slotOfPage = new int[expectedPages];
    }

    /** Moves the page to the top, and returns the depth that it had: 0 for the top, or {@link #ABSENT}. */
    public int touch(int page) {
        if (page >= slotOfPage.length) {
            slotOfPage = Arrays.copyOf(slotOfPage, page + page / 2 + 1);
        }
        if (nextSlot == pageOfSlot.length) {
            closeRanks();
        }
        int slot = slotOfPage[page] - 1;
        int depth = ABSENT;
        if (slot < 0) {
            size++;
        } else if (slot == nextSlot - 1) {
            return 0;
        } else {
            depth = size - 1 - takenBefore(slot);
            flip(slot, -1);
        }
        place(page);
        return depth;
    }

    int size() {
        return size;
    }

    /** Takes a depth below {@link #size}. */
    int pageAt(int depth) {
        int toSkip = size - 1 - depth;
        int word = 0;
        for (int span = Integer.highestOneBit(taken.length); span > 0; span /= 2) {
            if (word + span < tree.length && tree[word + span] <= toSkip) {
                word += span;
                toSkip -= tree[word];
            }
        }
        return pageOfSlot[word * Long.SIZE + Long.numberOfTrailingZeros(Long.expand(1L << toSkip, taken[word]))];
    }

    private int takenBefore(int slot) {
        int word = slot / Long.SIZE;
        int count = Long.bitCount(taken[word] & (bitOf(slot) - 1));
        for (int node = word; node > 0; node -= Integer.lowestOneBit(node)) {
            count += tree[node];
        }
        return count;
    }

    private void place(int page) {
        pageOfSlot[nextSlot] = page;
        flip(nextSlot, 1);
        slotOfPage[page] = ++nextSlot;
    }

    private void flip(int slot, int change) {
        int word = slot / Long.SIZE;
        taken[word] ^= bitOf(slot);
        for (int node = word + 1; node < tree.length; node += Integer.lowestOneBit(node)) {
            tree[node] += change;
        }
    }

    /** Leaves at least half of the slots free, so that the uses until the next time pay for it. */
    private void closeRanks() {
        int[] oldPages = pageOfSlot;
        long[] oldTaken = taken;
        int words = size / Long.SIZE * 2 + SPARE_WORDS;
        if (words > oldTaken.length) {
            pageOfSlot = new int[words * Long.SIZE];
        }
        taken = new long[words];
        tree = new int[words + 1];
        nextSlot = 0;
        for (int word = 0; word < oldTaken.length; word++) {
            for (long bits = oldTaken[word]; bits != 0; bits &= bits - 1) {
                place(oldPages[word * Long.SIZE + Long.numberOfTrailingZeros(bits)]);
            }
        }
    }

    private static long bitOf(int slot) {
        return 1L << (slot % Long.SIZE);
    }
}
