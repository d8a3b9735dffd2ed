package io.pagelab.replay.workload;

import io.pagelab.replay.trace.AccessBatch;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * Numbers unsigned 64-bit keys as they first arrive, and in the end ranks them. For one thread.
 *
 * <p>The keys lie in order of arrival, and a hash table holds only their numbers. That takes less than a general map,
 * and the table can grow without its old self, so that many millions of keys fit in a small heap.
 */
final class KeyIndex {
    static final int MOST_KEYS = 1 << 29;

    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final int FIRST_SLOTS = 1 << 16;
    private static final int EMPTY = 0;

    /** Few enough lookups that what they load is still in the processor's cache when it is used. */
    private static final int STRIDE = 256;

    private final int[] wrongGuesses = new int[STRIDE];
    private long[] keys = new long[FIRST_SLOTS / 2];
    private int size;

    /** Each holds an arrival plus one. At most half are used, and a collision takes the next. */
    private int[] slots = new int[FIRST_SLOTS];

    private int shift = Long.numberOfLeadingZeros(FIRST_SLOTS - 1);

    /** Stores, for each access, how many other keys came before its key's first appearance. */
    void number(AccessBatch batch, int[] arrivals) {
        for (int from = 0; from < batch.size(); from += STRIDE) {
            int to = Math.min(from + STRIDE, batch.size());
            guess(batch, from, to, arrivals);
            int wrong = listWrongGuesses(batch, from, to, arrivals);
            for (int i = 0; i < wrong; i++) {
                arrivals[wrongGuesses[i]] = arrivalOf(batch.page(wrongGuesses[i]));
            }
        }
    }

    // Neither of the next two has a branch that depends on a load, so their cache misses overlap.

    /** Takes the first slot that each key could be in. */
    private void guess(AccessBatch batch, int from, int to, int[] arrivals) {
        for (int i = from; i < to; i++) {
            arrivals[i] = slots[home(batch.page(i))] - 1;
        }
    }

    private int listWrongGuesses(AccessBatch batch, int from, int to, int[] arrivals) {
        int wrong = 0;
        for (int i = from; i < to; i++) {
            int guess = arrivals[i];
            long difference = keys[guess & (keys.length - 1)] ^ batch.page(i);
            wrongGuesses[wrong] = i;
            // The sign bit is set if the keys differ, or the slot was empty.
            wrong += (int) ((difference | -difference | guess) >>> (Long.SIZE - 1));
        }
        return wrong;
    }

    private int home(long key) {
        long mixed = key * GOLDEN_RATIO;
        return (int) (((mixed ^ mixed >>> Integer.SIZE) * GOLDEN_RATIO) >>> shift);
    }

    private int arrivalOf(long key) {
        int slot = home(key);
        for (; slots[slot] != EMPTY; slot = (slot + 1) & (slots.length - 1)) {
            if (keys[slots[slot] - 1] == key) {
                return slots[slot] - 1;
            }
        }
        if (size == keys.length) {
            grow();
            return arrivalOf(key);
        }
        keys[size] = key;
        slots[slot] = ++size;
        return size - 1;
    }

    private void grow() {
        if (size == MOST_KEYS) {
            throw new FullException();
        }
        slots = new int[0];
        keys = Arrays.copyOf(keys, 2 * size);
        slots = new int[2 * keys.length];
        shift--;
        for (int arrival = 0; arrival < size; arrival++) {
            int slot = home(keys[arrival]);
            while (slots[slot] != EMPTY) {
                slot = (slot + 1) & (slots.length - 1);
            }
            slots[slot] = arrival + 1;
        }
    }

    /** For each key, by its arrival, how many keys are smaller. This ends the index's life. */
    int[] rankByArrival() {
        slots = new int[0];
        int[] arrivalByRank = new int[size];
        for (int arrival = 0; arrival < size; arrival++) {
            arrivalByRank[arrival] = arrival;
            keys[arrival] ^= Long.MIN_VALUE; // Turns unsigned order into signed order.
        }
        LongArrays.radixSortIndirect(arrivalByRank, keys, 0, size, false);
        int[] ranks = new int[size];
        for (int rank = 0; rank < size; rank++) {
            ranks[arrivalByRank[rank]] = rank;
        }
        return ranks;
    }

    /** One key more than {@link #MOST_KEYS} has arrived. */
    static final class FullException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }
}
