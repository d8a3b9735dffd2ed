package io.pagelab.policy.mglru;

import static io.pagelab.policy.mglru.Label.ANON;
import static io.pagelab.policy.mglru.Label.FILE;
import static io.pagelab.policy.mglru.Label.MAX_GENERATIONS;

import io.pagelab.frame.Frames;
import io.pagelab.policy.OwnedLists;
import io.pagelab.spi.PolicyHost;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * The sliding window of generations: Linux's {@code max_seq} and {@code min_seq}, and the lists between them. Each type
 * has two to four. Any thread may read; only the owner of {@link #lists} may move the window.
 *
 * <p>A thread that reads a sequence number and then stalls may label a page for a generation that has since ended.
 * Lists are reused modulo four, so that page merely counts as young.
 */
final class Generations {
    static final int MIN_GENERATIONS = 2;

    /** The most frames handled in one spell of owning the lists. */
    static final int LARGE_BATCH = 4096;

    private final PolicyHost host;
    private final Labels labels;
    private final Controller controller;
    private final OwnedLists lists;
    private final AtomicLongArray minSeq = new AtomicLongArray(Label.TYPES);
    private final AtomicLongArray births = new AtomicLongArray(MAX_GENERATIONS);
    private volatile long maxSeq = MAX_GENERATIONS - 1;

    Generations(PolicyHost host, Labels labels, Controller controller) {
        this.host = host;
        this.labels = labels;
        this.controller = controller;
        this.lists = new OwnedLists(host, Label.LISTS, frame -> {
            int label = labels.get(frame);
            return label == Label.NONE ? OwnedLists.NO_LIST : Label.list(label);
        });
        for (int generation = 0; generation < MAX_GENERATIONS; generation++) {
            births.set(generation, host.nanoTime());
        }
    }

    /** With the ideal three generations, whether the youngest has grown too large or the oldest too small. */
    static boolean isLopsided(long young, long middle, long old) {
        long total = young + middle + old;
        return young * MIN_GENERATIONS > total || old * (MIN_GENERATIONS + 2) < total;
    }

    OwnedLists lists() {
        return lists;
    }

    long maxSeq() {
        return maxSeq;
    }

    long minSeq(int type) {
        return minSeq.get(type);
    }

    /** Nanoseconds since the type's oldest generation was made. */
    long oldestAge(int type) {
        return host.nanoTime() - births.get((int) (minSeq(type) % MAX_GENERATIONS));
    }

    /** Whether the type has a generation besides the two youngest, which are never evicted from. */
    boolean hasEvictable(int type) {
        return minSeq(type) + MIN_GENERATIONS <= maxSeq;
    }

    boolean shouldAge(boolean canSwap) {
        long youngest = maxSeq;
        long evictable = 0;
        for (int generation = 0; generation < MAX_GENERATIONS; generation++) {
            evictable += size(generation, canSwap);
        }
        if (evictable == 0) {
            return false;
        }
        long oldest = minSeq(canSwap ? ANON : FILE);
        if (oldest + MIN_GENERATIONS != youngest) {
            return oldest + MIN_GENERATIONS > youngest;
        }
        return isLopsided(size(youngest, canSwap), size(youngest - 1, canSwap), size(oldest, canSwap));
    }

    /** Ends the oldest generations while they are empty. With swap, anonymous pages never get ahead of file pages. */
    void dropEmptyGenerations(boolean canSwap) {
        while (isOldestSpent(FILE)) {
            endOldest(FILE);
        }
        while (isOldestSpent(ANON) && (!canSwap || minSeq(ANON) < minSeq(FILE))) {
            endOldest(ANON);
        }
    }

    /**
     * Makes a new youngest generation, which ages all others by one. A type that has four must first merge its oldest
     * into the next; this returns false if one large batch did not finish that.
     */
    boolean tryStartGeneration(boolean canSwap) {
        if (!makeRoom(ANON, canSwap) || !makeRoom(FILE, true)) {
            return false;
        }
        long next = maxSeq + 1;
        births.set((int) (next % MAX_GENERATIONS), host.nanoTime());
        maxSeq = next;
        return true;
    }

    /** Pages that cannot be evicted are not worth moving at every aging. As in Linux, their list just comes round again. */
    private boolean makeRoom(int type, boolean evictable) {
        long oldest = minSeq(type);
        if (maxSeq - oldest + 1 < MAX_GENERATIONS) {
            return true;
        }
        int list = Label.list(oldest, type);
        for (int moved = 0; moved < LARGE_BATCH; moved++) {
            int frame = lists.warmest(list);
            if (frame == Frames.NONE || !evictable) {
                endOldest(type);
                return true;
            }
            int label = labels.get(frame);
            if (label == Label.NONE) {
                lists.remove(frame);
            } else if (Label.list(label) != list) {
                lists.addWarmest(Label.list(label), frame);
            } else if (labels.relabel(frame, label, Label.inGeneration(label, oldest + 1))) {
                lists.addColdest(Label.list(oldest + 1, type), frame);
            }
        }
        return false;
    }

    private boolean isOldestSpent(int type) {
        return hasEvictable(type) && lists.coldest(Label.list(minSeq(type), type)) == Frames.NONE;
    }

    private void endOldest(int type) {
        controller.endGeneration(type);
        minSeq.incrementAndGet(type);
    }

    private long size(long seq, boolean canSwap) {
        return (long) labels.size(seq, FILE) + (canSwap ? labels.size(seq, ANON) : 0);
    }
}
