package io.pagelab.replay.model;

import it.unimi.dsi.fastutil.longs.LongComparators;
import it.unimi.dsi.fastutil.longs.LongHeapIndirectPriorityQueue;

/** Belady's optimum: evicts the page whose next use is farthest away, or the lowest of those never used again. */
public final class OptMemory extends ReferenceMemory {
    private final int[] nextUseOfAccess;
    private final long[] nextUseOfPage;
    private final LongHeapIndirectPriorityQueue farthestFirst;
    private int now;

    public OptMemory(NextUses nextUses, long frames) {
        super(nextUses.pages(), frames);
        nextUseOfAccess = nextUses.byAccess();
        nextUseOfPage = new long[nextUses.pages()];
        farthestFirst = new LongHeapIndirectPriorityQueue(nextUseOfPage, LongComparators.OPPOSITE_COMPARATOR);
    }

    @Override
    void touch(int page, boolean wasResident) {
        int nextUse = nextUseOfAccess[now++];
        nextUseOfPage[page] = nextUse == NextUses.NEVER ? Long.MAX_VALUE - page : nextUse;
        if (wasResident) {
            farthestFirst.changed(page);
        } else {
            farthestFirst.enqueue(page);
        }
    }

    @Override
    int takeVictim() {
        return farthestFirst.dequeue();
    }
}
