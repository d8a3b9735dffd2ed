package io.pagelab.compress;

import io.pagelab.store.Swap;
import java.util.BitSet;
import java.util.function.IntConsumer;

/** One audit of a quiet compressor: it recounts from the slots what the segments and the swap area should hold. */
final class Audit {
    private final Parts parts;
    private final Segments segments;
    private final int[] pieces;
    private final long[] weights;
    private final BitSet areaSlots = new BitSet();
    private long liveBytes;

    Audit(Parts parts) {
        this.parts = parts;
        this.segments = parts.segments();
        this.pieces = new int[segments.end()];
        this.weights = new long[segments.end()];
    }

    void check(IntConsumer keptFrames) {
        for (int slot = 0; slot < parts.slots().end(); slot++) {
            checkSlot(slot);
        }
        int live = 0;
        for (int segment = 0; segment < pieces.length; segment++) {
            require(SegmentState.references(segments.state(segment)) == pieces[segment], "references", segment);
            if (pieces[segment] > 0) {
                require(SegmentState.isOpen(segments.state(segment)), "claim", segment);
                require(segments.isSettled(segment) && segments.weight(segment) == weights[segment], "bytes", segment);
                keptFrames.accept(segments.frame(segment));
                live++;
            }
        }
        if (live != segments.count() || liveBytes != segments.liveBytes()) {
            throw broken("counts " + segments.liveBytes() + " bytes in " + segments.count()
                    + " frames, but its pages have " + liveBytes + " in " + live);
        }
        Swap area = parts.area();
        if (areaSlots.cardinality() != area.used()) {
            throw broken("has taken " + area.used() + " slots of swap, but its pages own " + areaSlots.cardinality());
        }
        area.audit(keptFrames);
    }

    private void checkSlot(int slot) {
        long place = parts.slots().place(slot);
        if ((place != Place.NOWHERE) != parts.slots().isAllocated(slot)) {
            throw broken("has slot " + slot + " taken without a page, or free with one");
        }
        if (Place.kind(place) == Place.PACKED) {
            countRecord(slot, place);
        } else if (Place.kind(place) == Place.SWAPPED) {
            int areaSlot = Place.areaSlot(place);
            if (areaSlots.get(areaSlot) || !parts.area().isAllocated(areaSlot)) {
                throw broken("has a page in slot " + areaSlot + " of swap, which is free or another's");
            }
            areaSlots.set(areaSlot);
        }
    }

    private void countRecord(int slot, long place) {
        Records records = parts.records();
        int segment = Place.segment(place);
        require(records.slot(place) == slot, "headers", segment);
        int length = records.length(place);
        int overhang = records.overhang(place);
        countPiece(segment, length - overhang, length);
        if (overhang > 0) {
            countPiece(segments.next(segment), overhang, length);
        }
    }

    private void countPiece(int segment, int length, int recordLength) {
        pieces[segment]++;
        weights[segment] += Header.BYTES + recordLength;
        liveBytes += Header.BYTES + length;
    }

    private static void require(boolean matches, String what, int segment) {
        if (!matches) {
            throw broken("has the " + what + " of segment " + segment + " wrong");
        }
    }

    private static IllegalStateException broken(String what) {
        return new IllegalStateException("broken invariant: the compressor " + what);
    }
}
