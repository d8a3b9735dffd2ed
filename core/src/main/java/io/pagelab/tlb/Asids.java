package io.pagelab.tlb;

import io.pagelab.space.Space;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Which spaces keep their translations in one thread's TLB: the last six to arrive, as on Linux, and the global one. */
final class Asids {
    static final int SLOTS = 6;

    private final @Nullable Asid[] slots = new Asid[SLOTS + 1];
    private final Counters counters;
    private final int words;
    private int next;

    Asids(Counters counters, int words) {
        this.counters = counters;
        this.words = words;
    }

    /** The space's tag, which may be behind its generation. A space that has none takes the next in turn, emptied. */
    Asid of(Space space) {
        int slot = slotOf(space);
        Asid asid = slot < 0 ? null : slots[slot];
        if (asid != null) {
            return asid;
        }
        if (space.isGlobal()) {
            slot = SLOTS;
        } else {
            slot = next;
            next = (next + 1) % SLOTS;
        }
        asid = slots[slot];
        if (asid == null) {
            asid = new Asid(space, words);
            slots[slot] = asid;
        } else {
            asid.space = space;
            flush(asid, space.generation());
        }
        return asid;
    }

    /** -1 if the space has no tag. */
    int slotOf(Space space) {
        for (int slot = 0; slot < slots.length; slot++) {
            Asid asid = slots[slot];
            if (asid != null && asid.space.equals(space)) {
                return slot;
            }
        }
        return -1;
    }

    void flush(Asid asid, long generation) {
        asid.generation = generation;
        Arrays.fill(asid.lines, 0);
        counters.increment(Counter.TLB_FLUSHES);
    }
}
