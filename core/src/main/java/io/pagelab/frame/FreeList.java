package io.pagelab.frame;

import io.pagelab.memory.IndexStack;
import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Memory;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A bank's free frames: a stack, which {@link FrameBatch batches} take from and give to a chain at a time, and beneath
 * it, once somebody has needed neighbours, {@link FreeRuns}. A new list hands out frames in index order. The
 * {@link FreeCount} never overstates the stack, so a pop always finds what was reserved for it. Lock-free; any thread may
 * call any method.
 */
public final class FreeList {
    private static final AtomicReferenceFieldUpdater<FreeList, @Nullable Folios> FOLIOS =
            AtomicReferenceFieldUpdater.newUpdater(FreeList.class, Folios.class, "folios");

    private final Memory memory;
    private final int first;
    private final int capacity;
    private final IndexStack.Links links;
    private final IndexStack stack;
    private final FreeCount count;
    private volatile @Nullable Folios folios;

    public FreeList(Memory memory, int first, int frames) {
        this(memory, first, frames, frames);
    }

    /** It starts with only the first {@code free} of the bank's {@code frames}. */
    FreeList(Memory memory, int first, int frames, int free) {
        this.memory = memory;
        this.first = first;
        capacity = frames;
        links = new Links(new IntColumn(memory::words, frames), first);
        stack = new IndexStack(memory, links);
        count = new FreeCount(memory);
        if (free > 0) {
            giveNeighbours(first, free);
        }
    }

    /** Volatile, so that a sleepy reclaimer and a fault cannot miss each other; see {@code ReclaimerDriver}. */
    public int size() {
        return count.total();
    }

    /** The first call allocates them. Racing first calls agree on one, and the other's memory lies idle. */
    public Folios folios() {
        if (folios == null) {
            var runs = new FreeRuns(memory, this, count, first, capacity);
            FOLIOS.compareAndSet(this, null, new Folios(memory, runs, first, capacity));
        }
        return Objects.requireNonNull(folios);
    }

    /** As {@link Folios#length}, at no cost to a bank that has none. */
    public int length(int frame) {
        Folios known = folios;
        return known == null ? 1 : known.length(frame);
    }

    /** As {@link Folios#longest}, at no cost to a bank that has none. */
    public int longestPage() {
        Folios known = folios;
        return known == null ? 1 : known.longest();
    }

    /** Visits every frame, and stops short in a cycle. For a quiet list only. */
    public void forEach(IntConsumer visitor) {
        int frame = stack.peek();
        for (int steps = 0; frame != Frames.NONE && steps <= capacity; steps++) {
            visitor.accept(frame);
            frame = links.next(frame);
        }
        if (folios != null) {
            folios().runs().forEach(visitor);
        }
    }

    /** One frame that the caller then owns, or {@link Frames#NONE} if that would leave fewer than {@code floor}. */
    public int take(int floor) {
        return reserve(1, floor) == 0 ? Frames.NONE : takeReserved(1);
    }

    /** Adds a frame that is marked free, and the rest of its folio. */
    public void give(int frame) {
        if (!tryGiveFolio(frame)) {
            give(frame, 1);
        }
    }

    /** Makes a single frame of a free page that the caller owns, by taking back the rest of its folio. */
    public void trim(int frame) {
        Folios known = folios;
        if (known != null) {
            known.release(frame, 1);
        }
    }

    /** Takes the frame only if it heads a folio. */
    boolean tryGiveFolio(int frame) {
        Folios known = folios;
        return known != null && known.release(frame, 0);
    }

    /** Sets aside up to {@code most} frames for {@link #takeReserved}, leaving {@code floor}, and says how many. */
    int reserve(int most, int floor) {
        int reserved = count.reserveStacked(most, floor);
        return reserved > 0 || folios == null ? reserved : reserveFromRuns(most, floor);
    }

    /** Returns the first frame of a chain that the caller now owns. */
    int takeReserved(int frames) {
        return stack.pop(frames);
    }

    /** Takes the first {@code frames} of the caller's chain, and returns the frame after them. */
    int give(int head, int frames) {
        int last = head;
        for (int i = 1; i < frames; i++) {
            last = links.next(last);
        }
        int rest = links.next(last);
        stack.push(head, last);
        count.addStacked(frames);
        return rest;
    }

    /** Stacks the caller's frames from {@code start} on, the lowest on top. */
    void giveNeighbours(int start, int frames) {
        for (int frame = start; frame < start + frames - 1; frame++) {
            links.setNext(frame, frame + 1);
        }
        give(start, frames);
    }

    IndexStack.Links links() {
        return links;
    }

    /** It goes round again only if another thread took what it broke off. */
    private int reserveFromRuns(int most, int floor) {
        int reserved = 0;
        while (reserved == 0 && size() > floor && folios().runs().breakOff(most)) {
            reserved = count.reserveStacked(most, floor);
        }
        return reserved;
    }

    private record Links(IntColumn successors, int first) implements IndexStack.Links {
        @Override
        public int next(int frame) {
            return successors.getOpaque(frame - first);
        }

        @Override
        public void setNext(int frame, int next) {
            successors.setOpaque(frame - first, next);
        }
    }
}
