package io.pagelab.frame;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A run of frames of one size in one tier of memory, with its own free list and policy. Most pools have only the
 * <em>home</em> bank, number 0. Those that follow it and differ only in being another zone share its segment. Frames of
 * any other are <em>far</em>: the hit path leaves them to the general one.
 *
 * @param first the number in the pool of the bank's first frame
 */
public record Bank(int index, Shape shape, int first, FrameBytes bytes, FreeList freeList, Sections sections) {
    /**
     * What a design asks for.
     *
     * @param tier 0 is the top, and the fastest
     * @param frames the most that it can ever have
     * @param folder where to put a file that is mapped for the frames; null for plain memory
     * @param elastic null for a bank that always has all its frames
     */
    public record Shape(
            int tier,
            int frames,
            int pageShift,
            @Nullable Path folder,
            @Nullable Elastic elastic) {
        public Shape(int tier, int frames, int pageShift, @Nullable Path folder) {
            this(tier, frames, pageShift, folder, null);
        }

        public int startingFrames() {
            return elastic == null ? frames : elastic.startingFrames();
        }

        /** The one bank of an ordinary pool. */
        public static Shape home(int frames, int pageShift) {
            return new Shape(0, frames, pageShift, null);
        }
    }

    /**
     * How a bank grows and shrinks.
     *
     * @param folder for the empty file through which its addresses are reserved
     */
    public record Elastic(int startingFrames, int sectionShift, Path folder) {}

    /** How many frame numbers it has, with or without memory. */
    public int count() {
        return shape.frames();
    }

    /** How many frames it has now. */
    public int managed() {
        return sections.managed();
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
