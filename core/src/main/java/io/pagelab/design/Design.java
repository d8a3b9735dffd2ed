package io.pagelab.design;

import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.store.Swap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One pool's reclaimer, in the order in which the opening thread puts the pool together. */
public interface Design {
    /**
     * How to cut up the memory of {@code frames} pages. The first bank has such pages, and no bank larger ones. It may be
     * asked more than once.
     */
    default List<Bank.Shape> banks(int frames, int pageShift) {
        return List.of(Bank.Shape.home(frames, pageShift));
    }

    /** The level of the bank's free list at which reclaim starts, or 0. It bounds what a handle may hoard. */
    int lowWatermark(Bank bank);

    /** The fewest frames that a handle takes from the free list at a time, unless the user says otherwise. */
    default int leastBatch() {
        return 1;
    }

    /** The levels of the bank's free list at which it acts, by the key that sets each. */
    default Map<String, Integer> watermarks(Bank bank) {
        return Map.of();
    }

    /** How to make the reclaimer anew for a zone, or null if the design cannot be cut into zones. */
    default ReclaimPlan.@Nullable Maker maker() {
        return null;
    }

    /** Whatever stands between eviction and the swap area. It closes the area with itself. */
    default Swap swap(Swap area, Frames frames, Memory memory) {
        return area;
    }

    /** Adds the design's daemons, and returns its part in faults. */
    FaultRules install(ReclaimParts pool);
}
