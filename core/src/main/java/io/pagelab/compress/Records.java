package io.pagelab.compress;

import io.pagelab.frame.FrameBytes;

/**
 * Reads, moves and drops the records that an {@link Appender} wrote. Lock-free; any thread may call any method.
 *
 * <p>A record never changes, and moves by being copied. To use one, a thread holds its segment and then checks that the
 * slot still names the place. A mover or a freer changes the slot and then drops the record's references. All four
 * accesses are volatile, so the thread backs out or the frame outlives its hold (CompactionStress). While a segment is
 * held none of its offsets is used again, so a slot that still names the place has not been freed and reused.
 */
final class Records {
    /** Where the records of a segment that is being emptied go. */
    interface Destination {
        /** Stores the scratch's record elsewhere and tries to point the slot at it. Returns false to stop the walk. */
        boolean take(int slot, long from, Scratch scratch);
    }

    private final Slots slots;
    private final Segments segments;
    private final FrameBytes bytes;

    Records(Slots slots, Segments segments, FrameBytes bytes) {
        this.slots = slots;
        this.segments = segments;
        this.bytes = bytes;
    }

    /** Copies a record to the scratch, unless it has left {@code place}. */
    boolean tryRead(int slot, long place, Scratch scratch) {
        if (!tryHold(Place.segment(place), slot, place)) {
            return false;
        }
        try {
            return tryCopy(slot, place, scratch);
        } finally {
            segments.release(Place.segment(place));
        }
    }

    /** Offers each live record of a segment that the caller has claimed. Returns false if the destination stopped it. */
    boolean evacuate(int victim, Destination destination, Scratch scratch) {
        int end = SegmentState.fill(segments.state(victim));
        int offset = 0;
        while (offset < end) {
            long header = header(victim, offset);
            if (!offer(Header.slot(header), victim, destination, scratch)) {
                return false;
            }
            offset += Header.BYTES + Header.length(header);
        }
        return true;
    }

    /** For the owner of the place. */
    void drop(long place) {
        int whole = Header.BYTES + length(place);
        int overhang = overhang(place);
        if (overhang > 0) {
            segments.drop(segments.next(Place.segment(place)), Header.BYTES + overhang, whole);
        }
        segments.drop(Place.segment(place), whole - overhang, whole);
    }

    /** This and the next two are for a thread that owns the place, or holds its segment. */
    int slot(long place) {
        return Header.slot(header(Place.segment(place), Place.offset(place)));
    }

    int length(long place) {
        return Header.length(header(Place.segment(place), Place.offset(place)));
    }

    /** How many of the record's bytes are in the next segment. */
    int overhang(long place) {
        return Math.max(0, Place.offset(place) + Header.BYTES + length(place) - segments.size());
    }

    /** The header may be a dead record's, and its slot another page's by now. */
    private boolean offer(int slot, int victim, Destination destination, Scratch scratch) {
        long place = slots.place(slot);
        int segment = Place.segment(place);
        if (Place.kind(place) != Place.PACKED || !tryHold(segment, slot, place)) {
            return true;
        }
        try {
            boolean inVictim = segment == victim || (overhang(place) > 0 && segments.next(segment) == victim);
            return !inVictim || !tryCopy(slot, place, scratch) || destination.take(slot, place, scratch);
        } finally {
            segments.release(segment);
        }
    }

    /** For a holder of the record's first segment. */
    private boolean tryCopy(int slot, long place, Scratch scratch) {
        int overhang = overhang(place);
        int first = length(place) - overhang;
        if (overhang > 0) {
            int next = segments.next(Place.segment(place));
            if (!tryHold(next, slot, place)) {
                return false;
            }
            try {
                copyPiece(next, 0, scratch, first, overhang);
            } finally {
                segments.release(next);
            }
        }
        copyPiece(Place.segment(place), Place.offset(place), scratch, 0, first);
        scratch.setRecordLength(first + overhang);
        return true;
    }

    private boolean tryHold(int segment, int slot, long place) {
        if (!segments.tryHold(segment)) {
            return false;
        }
        if (slots.place(slot) == place) {
            return true;
        }
        segments.release(segment);
        return false;
    }

    private void copyPiece(int segment, int offset, Scratch scratch, int to, int length) {
        bytes.copyOut(segments.frame(segment), offset + Header.BYTES, scratch.recordBytes(), to, length);
    }

    private long header(int segment, int offset) {
        return bytes.load(segments.frame(segment), offset, Header.BYTES);
    }
}
