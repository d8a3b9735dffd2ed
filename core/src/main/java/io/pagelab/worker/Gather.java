package io.pagelab.worker;

import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import java.util.Objects;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the order unmap, invalidate, free, as Linux's {@code mmu_gather} does. Between {@link #begin} and {@link #end} it
 * collects frames, and in each space the range that encloses their pages, so that they share a shootdown. Outside, each
 * frame gets its own. In lazy mode frames pass straight through. Only its worker's thread may call it.
 */
@SuppressWarnings("ReferenceEquality") // Regions and spaces are their identities.
public final class Gather {
    /** A further space has the ranges so far invalidated early. */
    private static final int SPACES = 8;

    private final IntConsumer free;
    private final int[] frames;
    private final Range[] ranges;
    private int frameCount;
    private int rangeCount;
    private int depth;

    /** {@code capacity} is 0 in lazy mode. {@code free} makes a frame available for reuse. */
    Gather(int capacity, IntConsumer free) {
        this.free = free;
        this.frames = new int[capacity];
        this.ranges = new Range[capacity == 0 ? 0 : SPACES];
        for (int i = 0; i < ranges.length; i++) {
            ranges[i] = new Range();
        }
    }

    /** False in lazy mode. */
    public boolean isOn() {
        return frames.length > 0;
    }

    /** Each call needs an {@link #end} in a finally block. They may nest. */
    public void begin() {
        depth++;
    }

    /** Flushes even if it is nested, since the caller is about to take the frames that it freed. */
    public void end() {
        depth--;
        flush();
    }

    /** Notes a page whose entry the caller has already changed. */
    public void unmapped(Mapping mapping, long page) {
        if (!isOn()) {
            return;
        }
        for (int i = 0; i < rangeCount; i++) {
            if (ranges[i].space == mapping.space()) {
                ranges[i].widen(mapping, page);
                return;
            }
        }
        if (rangeCount == SPACES) {
            invalidate();
        }
        ranges[rangeCount++].start(mapping, page);
    }

    /** Takes a frame that is marked free, and whose pages have all been {@link #unmapped noted}. */
    public void free(int frame) {
        if (!isOn()) {
            free.accept(frame);
            return;
        }
        frames[frameCount++] = frame;
        if (depth == 0 || frameCount == frames.length) {
            flush();
        }
    }

    /** Afterwards nobody uses a translation that has been noted, and no frame is left here. */
    public void flush() {
        if (isEmpty()) {
            return;
        }
        invalidate();
        int count = frameCount;
        frameCount = 0;
        for (int i = 0; i < count; i++) {
            free.accept(frames[i]);
        }
    }

    /** Whether nothing is pending, and nothing would be held back. For a quiet pool, any thread may ask. */
    public boolean isIdle() {
        return isEmpty() && depth == 0;
    }

    private boolean isEmpty() {
        return (frameCount | rangeCount) == 0;
    }

    private void invalidate() {
        while (rangeCount > 0) {
            ranges[--rangeCount].invalidate();
        }
    }

    /** The pages noted in one space. The region may be gone by the time that they are invalidated, which does no harm. */
    private static final class Range {
        private @Nullable Space space;

        /** Null once the pages are in several regions, which counts as a long range. */
        private @Nullable Mapping only;

        private long from;
        private long to;

        void start(Mapping mapping, long page) {
            space = mapping.space();
            only = mapping;
            from = page;
            to = page + 1;
        }

        void widen(Mapping mapping, long page) {
            only = only == mapping ? mapping : null;
            from = Math.min(from, page);
            to = Math.max(to, page + 1);
        }

        void invalidate() {
            if (only == null) {
                Objects.requireNonNull(space).invalidateAll();
            } else {
                only.space().invalidate(only, from, to);
            }
            space = null;
            only = null;
        }
    }
}
