package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.compress.Compressor;
import io.pagelab.config.Config;
import io.pagelab.design.PoolSpec;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.NativeMemory;
import io.pagelab.store.MemoryStore;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.SwapArea;
import io.pagelab.stress.suite.Trimmer;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A compressor without a pool, which is full but for the frame that it keeps for repacking. */
final class CompactorScripts {
    /** The compressor may have four of them, of which one is the spare. */
    private static final int FRAMES = 8;

    private static final int FULL_FRAMES = 3;
    private static final int PAGE_SHIFT = 7;
    private static final int PAGE_SIZE = 1 << PAGE_SHIFT;
    private static final int PAGES_PER_FRAME = 4;
    private static final int PAGES = FULL_FRAMES * PAGES_PER_FRAME;

    /** With its header and checksum, a page then takes a quarter of a frame. */
    private static final int CONTENT_BYTES = 20;

    private CompactorScripts() {}

    static List<Script> all() {
        return List.of(new Script(
                "two-compactions", "a compaction gives its spare frame back", CompactorScripts::twoCompactions));
    }

    /** The spare takes what is left in one frame. If two compactions shared it, neither could empty its own. */
    private static void twoCompactions(Scene scene) {
        Compressor compressor = newCompressor();
        byte[] content = new byte[PAGE_SIZE];
        Arrays.fill(content, 0, CONTENT_BYTES, (byte) 1);
        int[] slots = IntStream.range(0, PAGES)
                .map(_ -> compressor.write(ByteBuffer.wrap(content)))
                .toArray();
        for (int page = 0; page < PAGES; page += PAGES_PER_FRAME) {
            compressor.free(slots[page]);
        }
        require(compressor.frames() == FULL_FRAMES, "the pages were to fill %d frames", FULL_FRAMES);
        Inner compactor = new Inner(compressor).field("compactor");
        scene.race(party("one", () -> compactor.call("run", 1)), party("other", () -> compactor.call("run", 1)));
        require(compressor.frames() <= FULL_FRAMES, "the spare frame is full, and no other was emptied");
        compressor.audit(_ -> {});
    }

    private static Compressor newCompressor() {
        var memory = new NativeMemory();
        var frames = new Frames(memory, List.of(Bank.Shape.home(FRAMES, PAGE_SHIFT)), () -> {});
        var area = new SwapArea(new MemoryStore(memory, PAGE_SIZE, PAGES), new SlotBitmap(memory, PAGES));
        var spec = new PoolSpec(Config.EMPTY, FRAMES, PAGE_SIZE, null, Path.of(""), PAGES, 1, new Trimmer());
        return new Compressor(spec, area, frames, memory);
    }
}
