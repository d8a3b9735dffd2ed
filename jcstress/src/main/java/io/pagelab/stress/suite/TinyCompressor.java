package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SHIFT;
import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;

import io.pagelab.compress.Compressor;
import io.pagelab.config.Config;
import io.pagelab.design.PoolSpec;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.store.MemoryStore;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.Swap;
import io.pagelab.store.SwapArea;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A compressor without a pool, for numbered pages. Each page belongs to one actor. */
final class TinyCompressor {
    private static final int PAGES = 32;

    /** With its header and checksum a page then takes 24 bytes, so some lie across two frames. */
    private static final int CONTENT_BYTES = 12;

    private final Frames frames;
    private final Compressor compressor;
    private final int[] slots = new int[PAGES];

    /** The compressor may have half of the frames. */
    TinyCompressor(int frameCount) {
        var memory = new HeapMemory();
        frames = new Frames(memory, List.of(Bank.Shape.home(frameCount, PAGE_SHIFT)), () -> {});
        var area = new SwapArea(new MemoryStore(memory, PAGE_SIZE, PAGES), new SlotBitmap(memory, PAGES));
        compressor = over(area, frames, memory);
        Arrays.fill(slots, Swap.NO_SLOT);
    }

    static Compressor over(Swap area, Frames frames, Memory memory) {
        var spec = new PoolSpec(Config.EMPTY, frames.count(), PAGE_SIZE, null, Path.of(""), PAGES, 1, new Trimmer());
        return new Compressor(spec, area, frames, memory);
    }

    /** Writes the first {@code count} pages and keeps every third. */
    TinyCompressor madeSparse(int count) {
        write(0, count);
        IntStream.range(0, count).filter(page -> page % 3 != 2).forEach(this::free);
        return this;
    }

    void write(int from, int to) {
        for (int page = from; page < to; page++) {
            slots[page] = compressor.write(ByteBuffer.wrap(content(page)));
        }
    }

    void free(int page) {
        compressor.free(slots[page]);
        slots[page] = Swap.NO_SLOT;
    }

    void compact() {
        compressor.compact();
    }

    /** Reads the pages of a range that are kept: "whole", "wrong" or "unreadable". */
    String read(int from, int to) {
        var into = ByteBuffer.allocate(PAGE_SIZE);
        try {
            for (int page = from; page < to; page++) {
                if (slots[page] != Swap.NO_SLOT) {
                    compressor.read(slots[page], into.clear());
                    if (!Arrays.equals(into.array(), content(page))) {
                        return "wrong";
                    }
                }
            }
            return "whole";
        } catch (StoreException damaged) {
            return "unreadable";
        }
    }

    String readAll() {
        return read(0, PAGES);
    }

    /** For an arbiter, and last: "sound", or what is wrong with its books, now or once it is empty. */
    String audit() {
        try {
            compressor.audit(_ -> {});
            IntStream.range(0, PAGES).forEach(this::free);
            compressor.audit(_ -> {});
        } catch (IllegalStateException broken) {
            return String.valueOf(broken.getMessage());
        }
        return frames.home().freeList().size() == frames.count() ? "sound" : "broken invariant: a frame is lost";
    }

    private static byte[] content(int page) {
        byte[] bytes = new byte[PAGE_SIZE];
        Arrays.fill(bytes, 0, CONTENT_BYTES, (byte) (page + 1));
        return bytes;
    }
}
