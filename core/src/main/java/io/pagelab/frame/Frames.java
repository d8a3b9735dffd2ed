package io.pagelab.frame;

import io.pagelab.memory.IndexStack;
import io.pagelab.memory.Memory;

/** The frame table: {@code count} frames, each a row across these columns. */
public record Frames(int count, FrameBytes bytes, FrameWords words, FrameOwners owners, FreeList freeList) {
    /** Not a frame. */
    public static final int NONE = IndexStack.NONE;

    /** Leaves room above the frame numbers for the sentinels of lists. */
    public static final int MAX_COUNT = 1 << 30;

    /** All frames start free. */
    public static Frames allocate(Memory memory, int count, int pageShift, Runnable onVersionWrap) {
        return new Frames(
                count,
                new FrameBytes(memory.pages((long) count << pageShift), pageShift),
                FrameWords.allocate(memory, count, onVersionWrap),
                new FrameOwners(memory, count),
                new FreeList(memory, count));
    }
}
