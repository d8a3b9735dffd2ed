package io.pagelab.compress;

import static io.pagelab.compress.Segments.NONE;

import io.pagelab.frame.FrameBytes;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Writes records end to end. One that does not fit its segment goes on at the start of a new one, so that pages which
 * shrink by less than half still save memory. Lock-free; any thread may call any method.
 *
 * <p>The current segment is only a hint and holds no reference, so an empty compressor has no frame. If that segment has
 * died and its number has been reused, the record joins another open segment, which does no harm.
 */
final class Appender {
    private final Segments segments;
    private final FrameBytes bytes;
    private final int limit;
    private final AtomicLong opened = new AtomicLong();
    private volatile int current = NONE;

    /** It opens no segment while there are {@code limit}. */
    Appender(Segments segments, FrameBytes bytes, int limit) {
        this.segments = segments;
        this.bytes = bytes;
        this.limit = limit;
    }

    /** Stores the scratch's record. Returns its place, for the caller to own, or {@link Place#NOWHERE} if none is left. */
    long append(int slot, Scratch scratch) {
        int length = scratch.recordLength();
        int fresh = NONE;
        while (true) {
            int segment = current;
            long state = segment == NONE ? SegmentState.DEAD : segments.state(segment);
            int offset = SegmentState.fill(state);
            int room = SegmentState.isOpen(state) ? segments.size() - offset - Header.BYTES : 0;
            if (room < length && fresh == NONE) {
                fresh = segments.open(limit);
                if (fresh == NONE) {
                    return Place.NOWHERE;
                }
            } else if (room <= 0) {
                begin(fresh, slot, scratch, 0);
                return Place.packed(fresh, 0);
            } else if (segments.tryExtend(segment, state, Header.BYTES + Math.min(room, length))) {
                if (room < length) {
                    segments.link(segment, fresh);
                    begin(fresh, slot, scratch, room);
                } else if (fresh != NONE) {
                    segments.close(fresh); // Another thread has opened one meanwhile.
                }
                writePiece(segment, offset, slot, scratch, 0, Math.min(room, length));
                return Place.packed(segment, offset);
            }
        }
    }

    boolean isAtLimit() {
        return segments.count() >= limit;
    }

    boolean isFilling(int segment) {
        return segment == current;
    }

    /** How many segments it has ever begun. */
    long opened() {
        return opened.get();
    }

    private void begin(int fresh, int slot, Scratch scratch, int from) {
        int length = scratch.recordLength() - from;
        segments.start(fresh, Header.BYTES + length);
        current = fresh;
        opened.incrementAndGet();
        writePiece(fresh, 0, slot, scratch, from, length);
    }

    private void writePiece(int segment, int offset, int slot, Scratch scratch, int from, int length) {
        int frame = segments.frame(segment);
        bytes.store(frame, offset, Header.BYTES, Header.of(slot, scratch.recordLength() - from));
        bytes.copyIn(frame, offset + Header.BYTES, scratch.recordBytes(), from, length);
        segments.written(segment, Header.BYTES + length, Header.BYTES + scratch.recordLength());
    }
}
