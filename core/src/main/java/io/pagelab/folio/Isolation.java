package io.pagelab.folio;

import io.pagelab.evict.Mover;
import io.pagelab.evict.Scan;
import io.pagelab.fit.Fit;
import io.pagelab.frame.Folios;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.frame.FreeList;
import io.pagelab.frame.FreeRuns;
import io.pagelab.worker.Workers;
import java.util.BitSet;

/**
 * Takes a range of one bank's frames out of use while other threads go on faulting. A page in it moves to a free frame
 * outside, or is evicted if there is none. A frame once taken stays taken, so each round leaves less to do; it is marked
 * free, but is on no free list. One thread owns an instance, and no method waits for another thread, but for a shootdown.
 *
 * {@snippet :
 * try (var range = new Isolation(parts, scan, from, count)) {
 *     while (!range.advance(floor)) {
 *         pauseOrThrow(range.obstacle());
 *     }
 *     range.keep();
 * }
 * }
 */
public final class Isolation implements AutoCloseable {
    /** What all of a pool's isolations need. */
    public record Parts(FrameWords words, Workers workers, Mover mover) {}

    private final Parts parts;
    private final Scan scan;
    private final FreeList list;
    private final Folios folios;
    private final FreeRuns runs;
    private final int from;
    private final int to;

    /** Counted from the start of the range. */
    private final BitSet taken;

    private int obstacle = Frames.NONE;

    /** {@code scan} is the calling thread's, of the bank that has the {@code count} frames from {@code from} on. */
    public Isolation(Parts parts, Scan scan, int from, int count) {
        this.parts = parts;
        this.scan = scan;
        this.list = scan.bank().freeList();
        this.folios = list.folios();
        this.runs = folios.runs();
        this.from = from;
        this.to = from + count;
        this.taken = new BitSet(count);
    }

    /**
     * One round, which ends at the first page that cannot leave. Returns whether the whole range is now taken.
     *
     * @param floor how many free frames moves must leave in the bank
     */
    public boolean advance(int floor) {
        obstacle = Frames.NONE;
        parts.workers().drainBatches();
        runs.gather();
        runs.takeBetween(from, to, this::take);
        for (int frame = nextMissing(from); frame < to; frame = nextMissing(frame + 1)) {
            int head = folios.headOf(frame);
            if (!FrameWords.isFree(parts.words().get(head)) && !vacate(head, floor)) {
                obstacle = head;
                return false;
            }
        }
        return nextMissing(from) == to;
    }

    /** How many frames are still to be taken. */
    public int missing() {
        return to - from - taken.cardinality();
    }

    /**
     * The frame whose page ended the last round: it was busy, or the scan says why it could not be evicted. It is
     * {@link Frames#NONE} if what is missing holds no page: another thread has it in hand, or the compressor.
     */
    public int obstacle() {
        return obstacle;
    }

    /** Makes the caller the owner of the whole range, once {@link #advance} has returned true. */
    public void keep() {
        taken.clear();
    }

    /** Gives back what was taken and not kept. Pages that were moved or evicted stay so. */
    @Override
    public void close() {
        for (int start = taken.nextSetBit(0); start >= 0; ) {
            int end = taken.nextClearBit(start);
            runs.give(from + start, end - start);
            start = taken.nextSetBit(end);
        }
        taken.clear();
    }

    private boolean vacate(int head, int floor) {
        int length = folios.length(head);
        int target = takeOutside(length, floor);
        if (target == Frames.NONE) {
            return evict(head, length);
        }
        boolean moved = parts.mover().migrate(head, target, scan.worker());
        if (moved) {
            sort(head, folios.split(head));
        }
        return moved;
    }

    /** Takes the frames at once, before a fault or the next move can. */
    private boolean evict(int head, int length) {
        if (!scan.evictChosen(head)) {
            return false;
        }
        int freed = scan.batch().take();
        if (freed != Frames.NONE) {
            sort(freed, 1);
        }
        runs.takeBetween(Math.max(head, from), Math.min(head + length, to), this::take);
        return true;
    }

    /** Each further try has taken a frame of the range, which bounds them. */
    private int takeOutside(int length, int floor) {
        while (true) {
            int start = length == 1 ? list.take(floor) : runs.takeAligned(Fit.FIRST, length, floor);
            if (start == Frames.NONE) {
                return start;
            }
            if (start >= to || start + length <= from) {
                folios.join(start, length);
                return start;
            }
            sort(start, length);
        }
    }

    /** Of some free frames that this thread owns, takes those in the range and gives back the others. */
    private void sort(int start, int length) {
        int end = start + length;
        int low = Math.clamp(from, start, end);
        int high = Math.clamp(to, start, end);
        if (low < high) {
            taken.set(low - from, high - from);
        }
        if (start < low) {
            runs.give(start, low - start);
        }
        if (high < end) {
            runs.give(high, end - high);
        }
    }

    private void take(int frame) {
        taken.set(frame - from);
    }

    private int nextMissing(int frame) {
        return from + taken.nextClearBit(frame - from);
    }
}
