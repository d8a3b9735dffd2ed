package io.pagelab.compress;

import io.pagelab.error.StoreException;
import io.pagelab.store.Failures;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjLongConsumer;

/**
 * Frees a frame by sending the pages of the oldest segment on to the swap area, whole. A page stays readable where it
 * was until its write has succeeded. Any thread may call any method; racing threads take different segments.
 */
final class Swapper implements Records.Destination {
    private final Parts parts;
    private final Victims oldest;
    private final LongAdder sent = new LongAdder();

    Swapper(Parts parts) {
        this.parts = parts;
        this.oldest = new Victims(parts.segments(), parts.segments()::birth);
    }

    /**
     * Returns false if there was nothing to send, or the area is full.
     *
     * @throws StoreException if the area fails
     */
    boolean sendOldest() {
        int victim = parts.area().hasRoom() && parts.segments().count() > 0 ? oldest.claim() : Segments.NONE;
        return victim != Segments.NONE && parts.evacuate(victim, this);
    }

    @Override
    public boolean take(int slot, long from, Scratch scratch) {
        try {
            parts.codec().decompress(scratch);
        } catch (StoreException unreadable) {
            requeue(from); // Whoever needs the page will meet the failure.
            return true;
        }
        try {
            if (parts.finishMove(slot, from, Place.swapped(parts.area().write(scratch.page())))) {
                sent.increment();
            }
            return true;
        } catch (StoreException failure) {
            if (Failures.isFull(failure)) {
                return false;
            }
            throw failure;
        }
    }

    void report(ObjLongConsumer<String> counters) {
        counters.accept("compressor.sentOn", sent.sum());
    }

    /** Or the segments of a record that cannot leave would be picked for ever. */
    private void requeue(long place) {
        Segments segments = parts.segments();
        segments.renew(Place.segment(place));
        if (parts.records().overhang(place) > 0) {
            segments.renew(segments.next(Place.segment(place)));
        }
    }
}
