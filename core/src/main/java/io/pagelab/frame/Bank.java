package io.pagelab.frame;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A run of frames of one size in one tier of memory, with its own free list and policy. Most pools have only the
 * <em>home</em> bank, number 0. Frames of any other are <em>far</em>: the hit path leaves them to the general one.
 *
 * @param first the number in the pool of the bank's first frame
 */
public record Bank(int index, Shape shape, int first, FrameBytes bytes, FreeList freeList) {
    /**
     * What a design asks for.
     *
     * @param tier 0 is the top, and the fastest
     * @param folder where to put a file that is mapped for the frames; null for plain memory
     */
    public record Shape(
            int tier, int frames, int pageShift, @Nullable Path folder) {
        /** The one bank of an ordinary pool. */
        public static Shape home(int frames, int pageShift) {
            return new Shape(0, frames, pageShift, null);
        }
    }

    public int count() {
        return shape.frames();
    }

    public int tier() {
        return shape.tier();
    }

    public int pageShift() {
        return shape.pageShift();
    }

    public boolean contains(int frame) {
        return Integer.compareUnsigned(frame - first, count()) < 0;
    }
}
