package io.pagelab.replay.model;

import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;

/** Exact LRU: evicts the page that has gone unused the longest. */
public final class LruMemory extends ReferenceMemory {
    private final IntLinkedOpenHashSet oldestFirst = new IntLinkedOpenHashSet();

    public LruMemory(int pages, long frames) {
        super(pages, frames);
    }

    @Override
    void touch(int page, boolean wasResident) {
        oldestFirst.addAndMoveToLast(page);
    }

    @Override
    int takeVictim() {
        return oldestFirst.removeFirstInt();
    }
}
