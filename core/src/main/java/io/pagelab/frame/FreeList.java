package io.pagelab.frame;

import io.pagelab.memory.IndexStack;
import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.memory.Words;
import java.util.function.IntConsumer;

/**
 * A bank's list of free frames, which {@link FrameBatch batches} take from and give to a chain at a time. A new list
 * hands out frames in index order. Lock-free; any thread may call any method.
 *
 * <p>A taker lowers the size before it pops and a giver raises it after it pushes. So the size never overstates the
 * stack, a pop always finds what was reserved for it, and racing takers cannot break into the reserve together.
 */
public final class FreeList {
    private final int capacity;
    private final IndexStack.Links links;
    private final IndexStack stack;
    private final Longs size;

    public FreeList(Memory memory, int first, int frames) {
        capacity = frames;
        links = new Links(new IntColumn(memory::words, frames), first);
        stack = new IndexStack(memory, links);
        size = memory.longs(Words.ISOLATED / Long.BYTES);
        for (int frame = first; frame < first + frames - 1; frame++) {
            links.setNext(frame, frame + 1);
        }
        give(first, frames);
    }

    /** Volatile, so that a sleepy reclaimer and a fault cannot miss each other; see {@code ReclaimerDriver}. */
    public int size() {
        return (int) size.getVolatile(0);
    }

    /** Visits every frame on the stack, and stops short in a cycle. For a quiet list only. */
    public void forEach(IntConsumer visitor) {
        int frame = stack.peek();
        for (int steps = 0; frame != Frames.NONE && steps <= capacity; steps++) {
            visitor.accept(frame);
            frame = links.next(frame);
        }
    }

    /** One frame that the caller then owns, or {@link Frames#NONE} if that would leave fewer than {@code floor}. */
    public int take(int floor) {
        return reserve(1, floor) == 0 ? Frames.NONE : takeReserved(1);
    }

    /** Adds a frame that is marked free. */
    public void give(int frame) {
        give(frame, 1);
    }

    /** Sets aside up to {@code most} frames for {@link #takeReserved}, leaving {@code floor}, and says how many. */
    int reserve(int most, int floor) {
        while (true) {
            int free = size();
            int count = Math.min(most, free - floor);
            if (count <= 0) {
                return 0;
            }
            if (size.compareAndSet(0, free, free - count)) {
                return count;
            }
        }
    }

    /** Returns the first frame of a chain that the caller now owns. */
    int takeReserved(int count) {
        return stack.pop(count);
    }

    /** Takes the first {@code count} frames of the caller's chain, and returns the frame after them. */
    int give(int first, int count) {
        int last = first;
        for (int i = 1; i < count; i++) {
            last = links.next(last);
        }
        int rest = links.next(last);
        stack.push(first, last);
        size.getAndAdd(0, count);
        return rest;
    }

    IndexStack.Links links() {
        return links;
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
