package io.pagelab.frame;

import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Memory;

/**
 * Pages that were promoted under read pins, and so are in two frames until those pins end. The page table maps the
 * <em>copy</em>, and the readers keep the <em>original</em>. The pair holds a pin of its own on each: that on the copy
 * makes writers wait for the readers, and that on the original keeps eviction off a frame that nothing maps.
 *
 * <p>The promoter records the pair and then reads the original's pins; a reader drops its pin and then reads the
 * record. All four are volatile, so at least one of them finds the pair's pin alone, and a CAS lets only one part the
 * pair (PromotionVersusUnpinStress). Any thread may call any method.
 */
public final class Twins {
    /** Besides these, an original has its copy plus one, and a copy has minus its original minus two. */
    private static final int SINGLE = 0;

    private static final int BEING_COPIED = -1;

    private final int frames;
    private final IntColumn partners;
    private final FrameWords words;

    /** {@code frames} is 0 in a pool where pages never move. */
    Twins(Memory memory, int frames, FrameWords words) {
        this.frames = frames;
        this.partners = new IntColumn(memory::words, frames);
        this.words = words;
    }

    /** For the holder of a pin: claims the right to copy a frame that is not half of a pair already. */
    public boolean tryBegin(int original) {
        return partners.compareAndSet(original, SINGLE, BEING_COPIED);
    }

    /** Ends a {@link #tryBegin} that made no copy. */
    public void abandon(int original) {
        partners.getAndSet(original, SINGLE);
    }

    /** Before anyone can find the copy, so that it is not copied in turn. */
    public void markCopy(int original, int copy) {
        partners.getAndSet(copy, -original - 2);
    }

    /** Hands the caller's pins on both frames to the pair. Follow it with {@link Frames#freeIfSuperseded}. */
    public void pair(int original, int copy) {
        partners.getAndSet(original, copy + 1);
    }

    /** Whether the page in {@code frame}, which the caller has pinned, is moving to a copy or has moved. */
    public boolean isSuperseded(int frame) {
        int partner = frames == 0 ? SINGLE : partners.getVolatile(frame);
        return partner > SINGLE || partner == BEING_COPIED;
    }

    /** The frame on which the readers of {@code copy} hold their pins, or {@link Frames#NONE}. */
    public int originalOf(int copy) {
        int partner = frames == 0 ? SINGLE : partners.getVolatile(copy);
        return partner < BEING_COPIED ? -partner - 2 : Frames.NONE;
    }

    /** If only the pair pins {@code original}: locks it, and returns the copy, whose pin is now the caller's. */
    int tryPart(int original) {
        while (true) {
            // The word comes first. Its version makes the CAS fail if the frame has since been freed and pinned anew.
            long word = words.get(original);
            int copy = partners.getVolatile(original) - 1;
            if (copy < 0 || FrameWords.pins(word) != 1) {
                return Frames.NONE;
            }
            // A writer that marks or unmarks the frame as wanted fails the CAS too, and unlike a reader it will not
            // come here afterwards. Giving up would keep it from the page for good (PromotionVersusUnpinStress).
            if (words.tryUpgradeSolePin(original, word)) {
                partners.getAndSet(original, SINGLE);
                partners.getAndSet(copy, SINGLE);
                return copy;
            }
        }
    }
}
