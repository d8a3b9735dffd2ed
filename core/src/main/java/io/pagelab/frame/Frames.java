package io.pagelab.frame;

import io.pagelab.memory.IndexStack;
import io.pagelab.memory.Memory;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The frame table: frames numbered from 0, in one {@link Bank} or several. Any thread may call any method. */
public final class Frames {
    /** Not a frame. */
    public static final int NONE = IndexStack.NONE;

    /** Leaves room above the frame numbers for the sentinels of lists. */
    public static final int MAX_COUNT = 1 << 30;

    private final int count;
    private final Bank[] banks;
    private final Bank home;
    private final int homeCount;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Twins twins;

    /** All frames start free. The home bank comes first, and no bank before one of a higher tier. */
    public Frames(Memory memory, List<Bank.Shape> shapes, Runnable onVersionWrap) {
        banks = new Bank[shapes.size()];
        int first = 0;
        for (int index = 0; index < banks.length; index++) {
            banks[index] = allocate(memory, index, shapes.get(index), first);
            first += banks[index].count();
        }
        count = first;
        home = banks[0];
        homeCount = home.count();
        words = FrameWords.allocate(memory, count, onVersionWrap);
        owners = new FrameOwners(memory, count);
        twins = new Twins(memory, count == homeCount ? 0 : count, words);
    }

    public int count() {
        return count;
    }

    public FrameWords words() {
        return words;
    }

    public FrameOwners owners() {
        return owners;
    }

    public Twins twins() {
        return twins;
    }

    public Bank home() {
        return home;
    }

    public List<Bank> banks() {
        return List.of(banks);
    }

    public int bankCount() {
        return banks.length;
    }

    public Bank bank(int index) {
        return banks[index];
    }

    public boolean isFar(int frame) {
        return frame >= homeCount;
    }

    public Bank bankOf(int frame) {
        if (!isFar(frame)) {
            return home;
        }
        int index = banks.length - 1;
        while (banks[index].first() > frame) {
            index--;
        }
        return banks[index];
    }

    public FrameBytes bytesOf(int frame) {
        return bankOf(frame).bytes();
    }

    /** How many frames the page in {@code frame} takes up; see {@link Folios}. */
    public int length(int frame) {
        return bankOf(frame).freeList().length(frame);
    }

    /** The highest bank for pages of this size; throws {@link IllegalArgumentException} if there is none. */
    public Bank topFor(int pageSize) {
        for (Bank bank : banks) {
            if (bank.bytes().pageSize() == pageSize) {
                return bank;
            }
        }
        String sizes = Arrays.stream(banks)
                .map(bank -> Integer.toString(bank.bytes().pageSize()))
                .distinct()
                .collect(Collectors.joining(", "));
        throw new IllegalArgumentException("the pool has no frames of " + pageSize + " bytes, only of " + sizes);
    }

    /** Every pin ends here, since the last one on a promoted page's old frame must free it. */
    public void unpin(int frame) {
        words.unpin(frame);
        if (isFar(frame)) {
            freeIfSuperseded(frame);
        }
    }

    /** Frees {@code frame} if its page has moved to a {@link Twins twin} and its last reader has left. */
    public void freeIfSuperseded(int frame) {
        int copy = twins.tryPart(frame);
        if (copy != NONE) {
            words.free(frame, words.get(frame));
            bankOf(frame).freeList().give(frame);
            unpin(copy);
        }
    }

    private static Bank allocate(Memory memory, int index, Bank.Shape shape, int first) {
        long size = (long) shape.frames() << shape.pageShift();
        Path folder = shape.folder();
        MemorySegment bytes = folder == null ? memory.pages(size) : memory.mappedPages(folder, size);
        var freeList = new FreeList(memory, first, shape.frames());
        return new Bank(index, shape, first, new FrameBytes(bytes, shape.pageShift(), first), freeList);
    }
}
