package io.pagelab.replay.workload;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;

/** Numbers unsigned 64-bit keys as they first arrive, and in the end ranks them. */
final class KeyIndex {
    private static final int ABSENT = -1;

    private final Long2IntOpenHashMap arrivals = new Long2IntOpenHashMap();

    KeyIndex() {
        arrivals.defaultReturnValue(ABSENT);
    }

    /** How many other keys came before this key's first appearance. */
    int arrivalOf(long key) {
        int next = arrivals.size();
        int known = arrivals.putIfAbsent(key, next);
        return known == ABSENT ? next : known;
    }

    int size() {
        return arrivals.size();
    }

    /** For each key, by its arrival, how many keys are smaller. */
    int[] rankByArrival() {
        long[] sorted = arrivals.keySet().toLongArray();
        Arrays.setAll(sorted, i -> flipSign(sorted[i]));
        Arrays.sort(sorted);
        int[] ranks = new int[sorted.length];
        for (int rank = 0; rank < sorted.length; rank++) {
            ranks[arrivals.get(flipSign(sorted[rank]))] = rank;
        }
        return ranks;
    }

    /** Turns unsigned order into signed order, and back. */
    private static long flipSign(long key) {
        return key ^ Long.MIN_VALUE;
    }
}
