package io.pagelab.replay.model;

import io.pagelab.replay.workload.PageSequence;

/** The bookkeeping of a reference model, which reclaims one frame at each fault once it is full. */
abstract class ReferenceMemory implements Memory {
    private final long frames;
    private final boolean[] resident;
    private final boolean[] dirty;
    private long faults;
    private long writeBacks;
    private long evictions;

    ReferenceMemory(int pages, long frames) {
        this.frames = frames;
        resident = new boolean[pages];
        dirty = new boolean[pages];
    }

    /** Called once for each access, after any eviction that it caused. */
    abstract void touch(int page, boolean wasResident);

    /** Chooses a resident page and forgets it. */
    abstract int takeVictim();

    @Override
    public final void replay(int[] batch) {
        for (int access : batch) {
            int page = PageSequence.page(access);
            boolean hit = resident[page];
            if (!hit) {
                load(page);
            }
            touch(page, hit);
            dirty[page] |= PageSequence.isWrite(access);
        }
    }

    private void load(int page) {
        if (faults - evictions == frames) {
            evict(takeVictim());
        }
        resident[page] = true;
        faults++;
    }

    private void evict(int page) {
        if (dirty[page]) {
            writeBacks++;
        }
        dirty[page] = false;
        resident[page] = false;
        evictions++;
    }

    @Override
    public final Counts counts() {
        return new Counts(faults, writeBacks, evictions);
    }
}
