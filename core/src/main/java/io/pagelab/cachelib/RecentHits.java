package io.pagelab.cachelib;

import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.Frames;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Stands for the head of a lower tier's LRU, whatever its policy: a ring of the pages that were hit last. A page gets
 * here by a hit and not by arriving, so one that was just demoted is no candidate for going back.
 *
 * <pre>
 * a note:  63..32 the frame plus one   31..0 the low bits of its page's entry id
 * </pre>
 *
 * Any thread may {@link #note}; the rest is for one promoter. Nothing is ordered, since a race can only lose a hit or
 * offer a page that had none, and the move itself is decided on the frame's word.
 */
final class RecentHits {
    private static final long EMPTY = 0;
    private static final int FRAME_SHIFT = 32;
    private static final int HINTS_PER_NOTE = 16;

    private final FrameOwners owners;
    private final AtomicLongArray notes;
    private final AtomicLong noted = new AtomicLong();

    /** Where in the ring a frame was last put. Frames share these, so a page can be noted twice. */
    private final AtomicIntegerArray hints;

    RecentHits(Bank bank, FrameOwners owners, int most) {
        this.owners = owners;
        this.notes = new AtomicLongArray(Math.min(most, bank.count()));
        this.hints = new AtomicIntegerArray(Math.min(notes.length() * HINTS_PER_NOTE, bank.count()));
    }

    /** A page that is already here writes nothing, so it neither contends nor crowds the others out. */
    void note(int frame) {
        long note = noteOf(frame);
        int hint = frame % hints.length();
        if (notes.getOpaque(hints.getOpaque(hint)) != note) {
            int place = placeOf(noted.getAndIncrement());
            notes.setOpaque(place, note);
            hints.setOpaque(hint, place);
        }
    }

    int capacity() {
        return notes.length();
    }

    /** The position of the last note. Those before it are one less each, for a {@link #capacity} in all. */
    long newest() {
        return noted.getOpaque() - 1;
    }

    boolean isEmpty() {
        for (int place = 0; place < notes.length(); place++) {
            if (notes.getOpaque(place) != EMPTY) {
                return false;
            }
        }
        return true;
    }

    /** Forgets a note. Returns its frame, or {@link Frames#NONE} if there was none or the frame has another page by now. */
    int take(long position) {
        long note = notes.getAndSet(placeOf(position), EMPTY);
        int frame = (int) (note >>> FRAME_SHIFT) - 1;
        return note != EMPTY && note == noteOf(frame) ? frame : Frames.NONE;
    }

    private long noteOf(int frame) {
        return ((frame + 1L) << FRAME_SHIFT) | Integer.toUnsignedLong((int) owners.entryId(frame));
    }

    private int placeOf(long position) {
        return Math.floorMod(position, notes.length());
    }
}
