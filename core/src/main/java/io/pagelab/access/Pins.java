package io.pagelab.access;

import io.pagelab.evict.FaultRules;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.worker.Worker;

/**
 * Takes a user's pins, and keeps them out of movable memory: a page that has to be loaded goes elsewhere, and one that
 * is there already moves first. Only the handle's thread may call it.
 */
final class Pins {
    private final AccessParts pool;
    private final FaultRules rules;
    private final Latches latches;
    private final Scan scan;
    private final Worker worker;
    private final PageWait wait;

    Pins(AccessParts pool, Latches latches, Scan scan) {
        this.pool = pool;
        this.rules = pool.rules();
        this.latches = latches;
        this.scan = scan;
        this.worker = scan.worker();
        this.wait = new PageWait(pool);
    }

    /** Returns the page's frame, locked if {@code exclusive} and otherwise pinned. */
    int take(Mapping mapping, long page, boolean exclusive) {
        if (pool.frames().bankCount() == 1) {
            return hold(mapping, page, exclusive);
        }
        int placement = worker.placement();
        worker.setPlacement(rules.placementForPins(placement));
        try {
            return holdWhereAllowed(mapping, page, exclusive);
        } finally {
            worker.setPlacement(placement);
        }
    }

    private int holdWhereAllowed(Mapping mapping, long page, boolean exclusive) {
        int frame = hold(mapping, page, exclusive);
        wait.reset();
        while (!rules.mayPin(frame)) {
            if (exclusive) {
                latches.unlock(frame);
            } else {
                latches.unpin(frame);
            }
            moveOut(mapping, frame);
            wait.pause(mapping, page, frame, true); // Bounds the tries, should others keep undoing the move.
            frame = hold(mapping, page, exclusive);
            worker.counters().countHits(-1); // It is still one access.
        }
        return frame;
    }

    /** The frame may have another page by now. Moving that does no harm. */
    private void moveOut(Mapping mapping, int frame) {
        int to = pool.allocator().allocateUncharged(mapping, scan);
        if (pool.evictors().mover().migrate(frame, to, worker)) {
            worker.give(frame);
        }
    }

    private int hold(Mapping mapping, long page, boolean exclusive) {
        return exclusive ? latches.lock(mapping, page, Entry.ACCESSED) : latches.pin(mapping, page, Entry.ACCESSED);
    }
}
