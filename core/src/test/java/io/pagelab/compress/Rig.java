package io.pagelab.compress;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.config.Config;
import io.pagelab.design.PoolSpec;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.frame.FreeList;
import io.pagelab.memory.NativeMemory;
import io.pagelab.spi.Codec;
import io.pagelab.store.Failures;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.SwapArea;
import io.pagelab.testing.FaultyStore;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A compressor over real frames and a real swap area, and what each of its slots should hold. Closing audits it. */
final class Rig implements AutoCloseable {
    static final int PAGE = 1024;

    final FaultyStore store = new FaultyStore();
    final Compressor compressor;
    final FreeList freeList;

    private final NativeMemory memory = new NativeMemory();
    private final Map<Integer, byte[]> expected = new ConcurrentHashMap<>();
    private final AtomicLong seeds = new AtomicLong();
    private final int frames;
    private final int pageSize;

    Rig(int frames, int swapSlots) {
        this(frames, PAGE, swapSlots, Config.EMPTY, null);
    }

    Rig(int frames, int pageSize, int swapSlots, Config config, Codec codec) {
        this.frames = frames;
        this.pageSize = pageSize;
        var table =
                new Frames(memory, List.of(Bank.Shape.home(frames, Integer.numberOfTrailingZeros(pageSize))), () -> {});
        var spec = new PoolSpec(config, frames, pageSize, null, Path.of(""), swapSlots, 1, codec);
        compressor = new Compressor(spec, new SwapArea(store, new SlotBitmap(memory, swapSlots)), table, memory);
        freeList = table.home().freeList();
    }

    /** Writes a new page of so many random bytes, and zeros after them. */
    int write(int noise) {
        byte[] random = new byte[noise];
        new SplittableRandom(seeds.incrementAndGet()).nextBytes(random);
        return write(Arrays.copyOf(random, pageSize));
    }

    /** The page lies inside a larger buffer, as a frame does. */
    int write(byte[] page) {
        var buffer = ByteBuffer.allocate(pageSize + 16).put(8, page);
        int slot = compressor.write(buffer.limit(8 + pageSize).position(8));
        assertThat(expected.put(slot, page)).as("the last page of a new slot").isNull();
        return slot;
    }

    List<Integer> write(int pages, int noise) {
        List<Integer> slots = new ArrayList<>();
        while (slots.size() < pages) {
            slots.add(write(noise));
        }
        return slots;
    }

    /** Writes pages until one is refused for lack of room. */
    List<Integer> fill(int noise) {
        List<Integer> slots = new ArrayList<>();
        while (true) {
            try {
                slots.add(write(noise));
            } catch (StoreException failure) {
                assertThat(Failures.isFull(failure)).as(failure.getMessage()).isTrue();
                return slots;
            }
        }
    }

    void free(int slot) {
        expected.remove(slot);
        compressor.free(slot);
    }

    void verify(int slot) {
        byte[] seen = new byte[pageSize + 16];
        Arrays.fill(seen, (byte) -1);
        byte[] wanted = seen.clone();
        System.arraycopy(expected.get(slot), 0, wanted, 8, pageSize);
        compressor.read(slot, ByteBuffer.wrap(seen, 8, pageSize));
        assertThat(Arrays.mismatch(seen, wanted)).as("the first wrong byte").isEqualTo(-1);
    }

    /** For a test with one thread. */
    boolean isInSwap(int slot) {
        int reads = store.reads.get();
        verify(slot);
        return store.reads.get() > reads;
    }

    long count(String name) {
        Map<String, Long> counters = new HashMap<>();
        compressor.report(counters::put);
        return counters.get("compressor." + name);
    }

    void audit() {
        var owned = new BitSet();
        compressor.audit(owned::flip);
        assertThat((long) owned.cardinality()).isEqualTo(count("frames"));
        freeList.forEach(owned::flip);
        assertThat(owned.cardinality()).as("frames with one owner").isEqualTo(frames);
        assertThat(count("pages") + count("repeatedPages") + count("swappedPages"))
                .isEqualTo(compressor.used())
                .isEqualTo(expected.size());
    }

    @Override
    public void close() {
        try (memory) {
            audit();
            expected.keySet().forEach(this::verify);
            expected.keySet().forEach(this::free);
            audit();
            assertThat(freeList.size()).isEqualTo(frames);
            compressor.close();
            assertThat(store.closed).isTrue();
        }
    }
}
