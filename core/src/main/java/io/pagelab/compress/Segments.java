package io.pagelab.compress;

import static io.pagelab.compress.SegmentState.CLAIMED;
import static io.pagelab.compress.SegmentState.REFERENCE;

import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.frame.FreeList;
import io.pagelab.memory.Memory;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The frames that the compressor has borrowed, each as a numbered segment. Whoever drops a segment's last reference gives
 * its frame back. Lock-free; any thread may call any method. Without a reference, what it reads is only a hint.
 *
 * <pre>
 * word 0  the {@link SegmentState}
 * word 1  63..32 the segment in which its last record goes on  31..0 its frame
 * word 2  63..32 the bytes that have been written              31..0 its {@link #weight}
 * word 3  its birth, by a count of the segments opened
 * </pre>
 */
final class Segments {
    static final int NONE = Rows.NONE;

    private static final int STATE = 0;
    private static final int LINKS = 1;
    private static final int BYTES = 2;
    private static final int BIRTH = 3;
    private static final int WIDTH = 4;
    private static final int HIGH_SHIFT = 32;
    private static final int GROWTH_STEPS = 8;

    private final FreeList freeList;
    private final int size;
    private final Rows rows;
    private final AtomicLong births = new AtomicLong();
    private final AtomicLong deaths = new AtomicLong();
    private final AtomicLong bytesAdded = new AtomicLong();
    private final AtomicLong bytesDropped = new AtomicLong();

    Segments(Memory memory, Bank bank, int limit) {
        this.freeList = bank.freeList();
        this.size = bank.bytes().pageSize();
        this.rows = new Rows(memory, limit, WIDTH, limit / GROWTH_STEPS);
    }

    /** Returns a segment that stays dead to others until it is started, or {@link #NONE} while there are {@code most}. */
    int open(int most) {
        int segment = rows.allocate(most);
        if (segment == NONE) {
            return NONE;
        }
        int frame = freeList.take(0);
        if (frame == Frames.NONE) {
            rows.free(segment);
            return NONE;
        }
        rows.set(segment, LINKS, frame);
        rows.set(segment, BYTES, 0);
        renew(segment);
        return segment;
    }

    /** Brings the caller's new segment to life, with a first piece. */
    void start(int segment, int bytes) {
        rows.set(segment, STATE, SegmentState.withPiece(SegmentState.DEAD, bytes));
    }

    /** For a segment that was never started, or has died. */
    void close(int segment) {
        freeList.give(frame(segment));
        rows.free(segment);
    }

    /** Hands the caller the bytes after the fill of {@code state}, if that is still the state. */
    boolean tryExtend(int segment, long state, int bytes) {
        return rows.compareAndSet(segment, STATE, state, SegmentState.withPiece(state, bytes));
    }

    /** Ends the writing of a piece of {@code bytes}, from a record of {@code recordBytes}. */
    void written(int segment, int bytes, int recordBytes) {
        // Pairs with the read in isSettled, or a walk would take stale bytes for a header (CompactionStress).
        rows.getAndAdd(segment, BYTES, ((long) bytes << HIGH_SHIFT) + recordBytes);
        bytesAdded.addAndGet(bytes);
    }

    /** Ends the life of a piece. */
    void drop(int segment, int bytes, int recordBytes) {
        rows.getAndAdd(segment, BYTES, -recordBytes);
        bytesDropped.addAndGet(bytes);
        release(segment);
    }

    /** Keeps a live segment from dying until {@link #release}. It may not be the one that had this number before. */
    boolean tryHold(int segment) {
        for (long state = state(segment); SegmentState.references(state) > 0; state = state(segment)) {
            if (rows.compareAndSet(segment, STATE, state, state + REFERENCE)) {
                return true;
            }
        }
        return false;
    }

    void release(int segment) {
        // Pairs with the same add by the last holder: every read of the frame is done before it is given away.
        if (SegmentState.references(rows.getAndAdd(segment, STATE, -REFERENCE)) == 1) {
            close(segment);
            deaths.incrementAndGet();
        }
    }

    /** Holds a segment for emptying, unless another thread is doing that, or is still writing a piece of it. */
    boolean tryClaim(int segment) {
        for (long state = state(segment); SegmentState.isOpen(state); state = state(segment)) {
            if (rows.compareAndSet(segment, STATE, state, state + CLAIMED + REFERENCE)) {
                if (isSettled(segment)) {
                    return true;
                }
                unclaim(segment);
                break;
            }
        }
        return false;
    }

    void unclaim(int segment) {
        rows.getAndAdd(segment, STATE, -CLAIMED);
        release(segment);
    }

    /** Whether every byte that was handed out has been written. */
    boolean isSettled(int segment) {
        return (int) (rows.get(segment, BYTES) >>> HIGH_SHIFT) == SegmentState.fill(state(segment));
    }

    long state(int segment) {
        return rows.get(segment, STATE);
    }

    int frame(int segment) {
        return (int) rows.get(segment, LINKS);
    }

    int next(int segment) {
        return (int) (rows.get(segment, LINKS) >>> HIGH_SHIFT);
    }

    /** For the thread that was handed the segment's last bytes. */
    void link(int segment, int next) {
        rows.set(segment, LINKS, ((long) next << HIGH_SHIFT) | frame(segment));
    }

    /** The bytes to copy if it is to be emptied: its live records, with their pieces in other segments. */
    long weight(int segment) {
        return Integer.toUnsignedLong((int) rows.get(segment, BYTES));
    }

    long birth(int segment) {
        return rows.get(segment, BIRTH);
    }

    /** Makes it the youngest. */
    void renew(int segment) {
        rows.set(segment, BIRTH, births.incrementAndGet());
    }

    /** Makes it no younger than {@code other}. */
    void inheritAge(int segment, int other) {
        rows.set(segment, BIRTH, Math.min(birth(segment), birth(other)));
    }

    /** Of one segment, in bytes. */
    int size() {
        return size;
    }

    int count() {
        return rows.used();
    }

    /** Every segment is below this. */
    int end() {
        return rows.end();
    }

    boolean hasFreeFrame() {
        return freeList.size() > 0;
    }

    long deaths() {
        return deaths.get();
    }

    long bytesDropped() {
        return bytesDropped.get();
    }

    long liveBytes() {
        long dropped = bytesDropped.get(); // First, so that the difference is never negative.
        return bytesAdded.get() - dropped;
    }
}
