package io.pagelab.compress;

import io.pagelab.store.Swap;

/** What the pieces of one compressor share. */
record Parts(Swap area, Slots slots, Segments segments, Records records, GuardedCodec codec, ScratchPool scratches) {
    /** For the owner of a place. It neither fails nor waits. */
    void release(long place) {
        if (Place.kind(place) == Place.PACKED) {
            records.drop(place);
        } else if (Place.kind(place) == Place.SWAPPED) {
            area.free(Place.areaSlot(place));
        }
    }

    /** Points a slot at the caller's copy of its page, unless it was freed or moved first. Releases the loser. */
    boolean finishMove(int slot, long from, long to) {
        boolean moved = slots.tryMove(slot, from, to);
        release(moved ? from : to);
        return moved;
    }

    /** Empties a segment that the caller has claimed, as far as the destination allows, and ends the claim. */
    boolean evacuate(int victim, Records.Destination destination) {
        try (Scratch scratch = scratches.take()) {
            return records.evacuate(victim, destination, scratch);
        } finally {
            segments.unclaim(victim);
        }
    }
}
