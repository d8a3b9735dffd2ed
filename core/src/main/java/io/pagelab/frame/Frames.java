package io.pagelab.frame;

import io.pagelab.memory.ElasticPages;
import io.pagelab.memory.IndexStack;
import io.pagelab.memory.Memory;
import io.pagelab.quota.Charges;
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

    /** The section shift at which any bank is one section. */
    private static final int WHOLE = Integer.numberOfTrailingZeros(MAX_COUNT);

    private final int count;
    private final Bank[] banks;
    private final Bank home;
    private final int homeCount;
    private final int nearCount;
    private final FrameBytes nearBytes;
    private final Charges charges;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Twins twins;

    /** All frames start free. The home bank comes first, and no bank before one of a higher tier. */
    public Frames(Memory memory, List<Bank.Shape> shapes, Runnable onVersionWrap) {
        List<Bank.Shape> near = nearAmong(shapes);
        nearCount = near.stream().mapToInt(Bank.Shape::frames).sum();
        nearBytes = new FrameBytes(contents(memory, near), near.getFirst().pageShift(), 0);
        banks = new Bank[shapes.size()];
        int first = 0;
        for (int index = 0; index < banks.length; index++) {
            Bank.Shape shape = shapes.get(index);
            MemorySegment bytes = index < near.size()
                    ? nearBytes.bytes().asSlice(nearBytes.offset(first), nearBytes.offset(shape.frames()))
                    : contents(memory, List.of(shape));
            banks[index] = allocate(memory, index, shape, first, bytes);
            first += banks[index].count();
        }
        count = first;
        home = banks[0];
        homeCount = home.count();
        charges = new Charges(memory, count);
        words = FrameWords.allocate(memory, count, onVersionWrap, charges);
        owners = new FrameOwners(memory, count);
        twins = new Twins(memory, count == nearCount ? 0 : count, words);
    }

    /** How many frame numbers there are, with or without memory. */
    public int count() {
        return count;
    }

    /** How many frames the pool has now. */
    public int managed() {
        int managed = 0;
        for (Bank bank : banks) {
            managed += bank.managed();
        }
        return managed;
    }

    /** The contents of every frame that is not far. */
    public FrameBytes nearBytes() {
        return nearBytes;
    }

    public Charges charges() {
        return charges;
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
        return frame >= nearCount;
    }

    public Bank bankOf(int frame) {
        if (frame < homeCount) {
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

    /** The banks from the first on that are plain memory of one tier and page size. */
    private static List<Bank.Shape> nearAmong(List<Bank.Shape> shapes) {
        int pageShift = shapes.getFirst().pageShift();
        List<Bank.Shape> near = shapes.stream()
                .takeWhile(shape -> shape.tier() == 0 && shape.pageShift() == pageShift && shape.folder() == null)
                .toList();
        return near.isEmpty() ? shapes.subList(0, 1) : near;
    }

    /** One segment for all of {@code shapes}. */
    private static MemorySegment contents(Memory memory, List<Bank.Shape> shapes) {
        long size = shapes.stream().mapToLong(Bank.Shape::frames).sum()
                << shapes.getFirst().pageShift();
        for (Bank.Shape shape : shapes) {
            if (shape.elastic() != null) {
                return memory.elasticPages(shape.elastic().folder(), size);
            }
        }
        Path folder = shapes.getFirst().folder();
        return folder == null ? memory.pages(size) : memory.mappedPages(folder, size);
    }

    private static Bank allocate(Memory memory, int index, Bank.Shape shape, int first, MemorySegment bytes) {
        int sectionShift = shape.elastic() == null ? WHOLE : shape.elastic().sectionShift();
        if (bytes.isMapped() && shape.folder() == null) {
            ElasticPages.take(bytes.asSlice(0, (long) shape.startingFrames() << shape.pageShift()));
        }
        return new Bank(
                index,
                shape,
                first,
                new FrameBytes(bytes, shape.pageShift(), first),
                new FreeList(memory, first, shape.frames(), shape.startingFrames()),
                new Sections(shape.frames(), sectionShift, shape.startingFrames()));
    }
}
