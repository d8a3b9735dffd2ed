package io.pagelab.compress;

import io.pagelab.config.Key;
import io.pagelab.design.PoolSpec;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.store.Failures;
import io.pagelab.store.Swap;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntConsumer;
import java.util.function.ObjLongConsumer;

/**
 * Stands between eviction and the swap area, and keeps pages compressed in frames that it borrows from the home bank. To
 * the rest of the pool those frames stay free and locked.
 *
 * <p>Any thread may call any method, on slots that it owns. No call waits for another thread. The {@link Compactor} and
 * the {@link Swapper} move pages that they do not own; {@link Records} says why that is safe.
 */
public final class Compressor implements Swap {
    public static final List<Key<?>> KEYS =
            List.of(CompressorSettings.CODEC, CompressorSettings.LIMIT, CompressorSettings.VERIFY);

    /** Other threads may take the room that a writer makes, and the compactor may have used its spare frames. */
    private static final int TRIES_TO_MAKE_ROOM = 3;

    private final Parts parts;
    private final Swap area;
    private final Slots slots;
    private final Segments segments;
    private final Appender appender;
    private final Compactor compactor;
    private final Swapper swapper;
    private final LongAdder bypassed = new LongAdder();
    private final LongAdder readBack = new LongAdder();

    /**
     * Takes no frame until it has a page to keep.
     *
     * @throws IllegalArgumentException if a setting is unfit, or LZ4 is needed and missing
     */
    public Compressor(PoolSpec spec, Swap area, Frames frames, Memory memory) {
        Bank home = frames.home();
        int pageSize = home.bytes().pageSize();
        int limit = CompressorSettings.frameLimit(spec, home.count());
        this.area = area;
        this.slots = new Slots(memory, CompressorSettings.slotLimit(spec, home.count()), home.count());
        this.segments = new Segments(memory, home, limit);
        this.parts = new Parts(
                area,
                slots,
                segments,
                new Records(slots, segments, home.bytes()),
                CompressorSettings.codec(spec, pageSize),
                new ScratchPool(memory, pageSize));
        this.appender = new Appender(segments, home.bytes(), limit - CompressorSettings.spareFrames(limit));
        this.compactor = new Compactor(parts, appender, new Appender(segments, home.bytes(), limit));
        this.swapper = new Swapper(parts);
    }

    public static boolean isEnabled(PoolSpec spec) {
        return CompressorSettings.isEnabled(spec);
    }

    /** How many of the pool's frames it has now. */
    public int frames() {
        return segments.count();
    }

    /** Whether it can neither grow, nor make room by repacking or by sending pages on. */
    public boolean isOutOfSpace() {
        return slots.used() == slots.capacity() || (appender.isAtLimit() && !area.hasRoom() && !compactor.isPossible());
    }

    /** After a {@link #compact} that frees nothing, this is false until something changes, so a daemon can sleep. */
    public boolean needsCompaction() {
        return compactor.isDue();
    }

    /** Repacks a few frames, unless another thread is doing so, and returns how many came free. It does no I/O. */
    public int compact() {
        return compactor.isPossible() ? compactor.run(Integer.MAX_VALUE) : 0;
    }

    @Override
    public int write(ByteBuffer page) {
        int slot = slots.allocate();
        if (slot == NO_SLOT) {
            throw Failures.full(
                    "the compressor and swap hold " + slots.capacity() + " pages, the most that this pool allows");
        }
        try {
            slots.put(slot, RepeatedWord.fills(page) ? Place.repeated(RepeatedWord.of(page)) : store(slot, page));
            return slot;
        } catch (RuntimeException | Error failure) {
            slots.free(slot);
            throw failure;
        }
    }

    @Override
    public void read(int slot, ByteBuffer page) {
        long place = slots.place(slot);
        while (Place.kind(place) == Place.PACKED && !tryUnpack(slot, place, page)) {
            place = slots.place(slot); // It has moved.
        }
        if (Place.kind(place) == Place.REPEATED) {
            RepeatedWord.fill(page, Place.word(place));
        } else if (Place.kind(place) == Place.SWAPPED) {
            area.read(Place.areaSlot(place), page);
            readBack.increment();
        } else if (place == Place.NOWHERE) {
            throw new IllegalStateException("slot " + slot + " of the compressor holds no page");
        }
    }

    @Override
    public boolean keepsCopy(int slot) {
        return false;
    }

    @Override
    public void free(int slot) {
        if (slot != NO_SLOT) {
            parts.release(slots.free(slot));
        }
    }

    @Override
    public boolean hasRoom() {
        return !isOutOfSpace();
    }

    @Override
    public boolean shrink() {
        long before = segments.deaths();
        int tries = 0;
        while (segments.deaths() == before && tries < TRIES_TO_MAKE_ROOM && makeRoom()) {
            tries++;
        }
        return segments.deaths() != before;
    }

    @Override
    public int used() {
        return slots.used();
    }

    @Override
    public boolean isAllocated(int slot) {
        return slots.isAllocated(slot);
    }

    @Override
    public void audit(IntConsumer keptFrames) {
        new Audit(parts).check(keptFrames);
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        counters.accept("compressor.pages", slots.pages(Place.PACKED));
        counters.accept("compressor.frames", frames());
        counters.accept("compressor.bytes", segments.liveBytes());
        counters.accept("compressor.repeatedPages", slots.pages(Place.REPEATED));
        counters.accept("compressor.swappedPages", slots.pages(Place.SWAPPED));
        counters.accept("compressor.bypassed", bypassed.sum());
        counters.accept("compressor.readBack", readBack.sum());
        parts.codec().report(counters);
        swapper.report(counters);
        compactor.report(counters);
        area.report(counters);
    }

    @Override
    public void close() {
        area.close();
    }

    private boolean tryUnpack(int slot, long place, ByteBuffer page) {
        try (Scratch scratch = parts.scratches().take()) {
            if (!parts.records().tryRead(slot, place, scratch)) {
                return false;
            }
            parts.codec().decompress(scratch);
            page.put(scratch.page());
            return true;
        }
    }

    private long store(int slot, ByteBuffer page) {
        try (Scratch scratch = parts.scratches().take()) {
            boolean shrank;
            try {
                shrank = parts.codec().compress(page, scratch);
            } catch (StoreException codecFailure) {
                return bypass(page, String.valueOf(codecFailure.getMessage()));
            }
            if (!shrank) {
                return bypass(page, "the page does not compress");
            }
            long place = appender.append(slot, scratch);
            for (int tries = 0; place == Place.NOWHERE && tries < TRIES_TO_MAKE_ROOM && makeRoom(); tries++) {
                place = appender.append(slot, scratch);
            }
            return place != Place.NOWHERE
                    ? place
                    : bypass(
                            page,
                            appender.isAtLimit() ? "it is as full as compressor.limit allows" : "no frame is free");
        }
    }

    /** The cheapest way first: repack what is sparse, send the oldest on, repack anything. */
    private boolean makeRoom() {
        return (compactor.isDue() && compactor.run(1) > 0)
                || swapper.sendOldest()
                || (compactor.isPossible() && compactor.run(1) > 0);
    }

    private long bypass(ByteBuffer page, String reason) {
        try {
            long place = Place.swapped(area.write(page));
            bypassed.increment();
            return place;
        } catch (StoreException failure) {
            throw Failures.isFull(failure)
                    ? Failures.full("the compressor takes no more (" + reason + "), and " + failure.getMessage())
                    : failure;
        }
    }
}
