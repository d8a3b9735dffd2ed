package io.pagelab.frame;

import io.pagelab.memory.IndexStack;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;

/**
 * One thread's private free frames, which keep it off the {@link FreeList}'s contended word.
 *
 * <p>The chain is one word: its length (63..32) over its first frame. Any thread may {@link #drain} it, so that an idle
 * owner hoards nothing. Only the owner calls the rest. Since only the owner makes the word non-empty, it cannot come
 * back to an old value behind the owner's back, and needs no tag (BatchStealStress).
 */
public final class FrameBatch {
    private static final long EMPTY = 0;
    private static final int COUNT_SHIFT = 32;

    /**
     * Linux's sizes for its per-CPU page lists.
     *
     * @param batch how many frames move to or from the global list at a time
     * @param high a batch that reaches this many gives some back
     */
    public record Sizes(int batch, int high) {
        public static Sizes forPool(int frames, int lowWatermark, int processors) {
            int base = Math.max(1, Math.min(frames / 1024, 256) / 4);
            return withBatch(Math.max(1, Integer.highestOneBit(base + base / 2) - 1), lowWatermark, processors);
        }

        public static Sizes withBatch(int batch, int lowWatermark, int processors) {
            return new Sizes(batch, Math.max(lowWatermark / processors, 4 * batch));
        }
    }

    private final FreeList global;
    private final IndexStack.Links links;
    private final Sizes sizes;
    private final AtomicLong chain = new AtomicLong(EMPTY);

    public FrameBatch(FreeList global, Sizes sizes) {
        this.global = global;
        this.links = global.links();
        this.sizes = sizes;
    }

    /** Returns a frame, or {@link Frames#NONE} if the batch is empty. */
    public int take() {
        long word = chain.get();
        if (word == EMPTY) {
            return Frames.NONE;
        }
        int frame = first(word);
        return chain.compareAndSet(word, chain(links.next(frame), count(word) - 1)) ? frame : Frames.NONE;
    }

    /**
     * Fills an empty batch from the global list, leaving at least {@code floor} frames there. Returns one of the frames,
     * which no thief can then take from the caller, or {@link Frames#NONE}.
     */
    public int refill(int floor) {
        int count = global.reserve(sizes.batch(), floor);
        if (count == 0) {
            return Frames.NONE;
        }
        int frame = global.takeReserved(count);
        // Pairs with the exchange in drain, which walks the links.
        chain.setRelease(chain(links.next(frame), count - 1));
        return frame;
    }

    /** Adds a frame that the caller has marked free. A folio goes straight to the global list, and stays whole. */
    public void give(int frame) {
        if (global.tryGiveFolio(frame)) {
            return;
        }
        long word = chain.getAndSet(EMPTY);
        links.setNext(frame, first(word));
        int first = frame;
        int count = count(word) + 1;
        if (count >= sizes.high()) {
            first = global.give(first, sizes.batch());
            count -= sizes.batch();
        }
        chain.setRelease(chain(first, count)); // As in refill.
    }

    /** Moves every frame to the global list. Any thread may call this. */
    public void drain() {
        long word = chain.get() == EMPTY ? EMPTY : chain.getAndSet(EMPTY);
        if (word != EMPTY) {
            global.give(first(word), count(word));
        }
    }

    /** Any thread may call this. */
    public int size() {
        return count(chain.get());
    }

    /** For a quiet batch only. */
    public void forEach(IntConsumer visitor) {
        long word = chain.get();
        int frame = first(word);
        for (int i = 0; i < count(word); i++) {
            visitor.accept(frame);
            frame = links.next(frame);
        }
    }

    private static long chain(int first, int count) {
        return count == 0 ? EMPTY : ((long) count << COUNT_SHIFT) | first;
    }

    private static int first(long chain) {
        return (int) chain;
    }

    private static int count(long chain) {
        return (int) (chain >>> COUNT_SHIFT);
    }
}
