package io.pagelab.access;

import io.pagelab.evict.Scan;
import io.pagelab.frame.Frames;
import io.pagelab.shootdown.Section;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.Spaces;
import io.pagelab.space.Watcher;
import io.pagelab.table.Entry;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.HeldPins;
import io.pagelab.worker.Worker;
import java.lang.foreign.MemorySegment;
import java.util.function.IntConsumer;

/**
 * Everything that a handle does: it checks bounds, splits accesses at page boundaries, and keeps track of pins. One
 * thread at a time may call it; {@code Handle} sees to that.
 */
public final class Accessor {
    private final AccessParts pool;
    private final Spaces spaces;
    private final Worker worker;
    private final Frames frames;
    private final Latches latches;
    private final Pins userPins;
    private final Reader reader;
    private final HitPath hitPath;

    public Accessor(AccessParts pool) {
        this.pool = pool;
        this.spaces = pool.spaces();
        this.worker = pool.workers().open();
        this.frames = pool.frames();
        Section section = pool.workers().openSection(worker);
        var tlb = new Tlb(pool.spaces(), worker.counters(), pool.tlbLines(), section);
        Scan scan = pool.evictors().newScan(worker);
        this.latches = new Latches(pool, tlb, scan);
        this.userPins = new Pins(pool, latches, scan);
        this.reader = new Reader(pool, tlb, latches, worker.counters());
        this.hitPath = section == null
                ? new HitPath(pool.hitParts(), this, tlb, worker.counters())
                : SectionedHitPath.of(pool.hitParts(), this, tlb, worker.counters());
        pool.workers().retireWith(scan, worker);
    }

    public Worker worker() {
        return worker;
    }

    /** For a caller that wants to spare each hit the indirection of {@link #load} and {@link #store}. */
    public HitPath hitPath() {
        return hitPath;
    }

    /** See {@link HitPath#load}. */
    public long load(Mapping mapping, long offset, int width) {
        return hitPath.load(mapping, offset, width);
    }

    /** See {@link HitPath#store}. */
    public void store(Mapping mapping, long offset, int width, long value) {
        hitPath.store(mapping, offset, width, value);
    }

    long loadSlowly(Mapping mapping, long offset, int width) {
        checkRange(mapping, offset, width);
        int within = mapping.within(offset);
        if (within > mapping.pageSize() - width) {
            return loadAcrossPages(mapping, offset, width);
        }
        long value = reader.load(mapping, offset >>> mapping.pageShift(), within, width);
        tellWatcher(mapping, offset, false);
        return value;
    }

    void storeSlowly(Mapping mapping, long offset, int width, long value) {
        checkRange(mapping, offset, width);
        int within = mapping.within(offset);
        if (within > mapping.pageSize() - width) {
            storeAcrossPages(mapping, offset, width, value);
            return;
        }
        int frame = latches.lock(mapping, offset >>> mapping.pageShift(), Entry.ACCESSED);
        frames.bytesOf(frame).store(frame, within, width, value);
        latches.unlockDirty(frame);
        tellWatcher(mapping, offset, true);
    }

    /** {@code target} is a byte array or a segment, with room for {@code length} bytes from {@code at}. */
    public void read(Mapping mapping, long offset, Object target, long at, long length) {
        checkRange(mapping, offset, length);
        for (long done = 0; done < length; ) {
            int within = mapping.within(offset + done);
            int part = (int) Math.min(length - done, mapping.pageSize() - within);
            reader.copy(mapping, (offset + done) >>> mapping.pageShift(), within, target, at + done, part);
            tellWatcher(mapping, offset + done, false);
            done += part;
        }
    }

    /** {@code source} is a byte array or a segment, with {@code length} bytes from {@code at}. */
    public void write(Mapping mapping, long offset, Object source, long at, long length) {
        checkRange(mapping, offset, length);
        if (mapping.within(offset) + length > mapping.pageSize()) {
            // Ahead of the first page, so that a write which runs into a read-only one changes nothing.
            mapping.require(
                    Rights.WRITE, offset >>> mapping.pageShift(), ((offset + length - 1) >>> mapping.pageShift()) + 1);
        }
        for (long done = 0; done < length; ) {
            int within = mapping.within(offset + done);
            int part = (int) Math.min(length - done, mapping.pageSize() - within);
            int frame = latches.lock(mapping, (offset + done) >>> mapping.pageShift(), Entry.COPIES);
            try {
                frames.bytesOf(frame).copyIn(frame, within, source, at + done, part);
            } finally {
                latches.unlockDirty(frame);
            }
            tellWatcher(mapping, offset + done, true);
            done += part;
        }
    }

    /** See {@code Internals.touch}. */
    public void touch(Mapping mapping, int[] pages, int from, int to, IntConsumer progress) {
        int index = hitPath.skipHits(mapping, pages, from, to);
        while (index < to) {
            progress.accept(index);
            long page = pages[index];
            checkPage(mapping, page);
            reader.touch(mapping, page);
            tellWatcher(mapping, page << mapping.pageShift(), false);
            index = hitPath.skipHits(mapping, pages, index + 1, to);
        }
    }

    public long getAndAdd(Mapping mapping, long offset, long delta) {
        int frame = lockWord(mapping, offset);
        long before = frames.bytesOf(frame).load(frame, mapping.within(offset), Long.BYTES);
        frames.bytesOf(frame).store(frame, mapping.within(offset), Long.BYTES, before + delta);
        latches.unlockDirty(frame);
        tellWatcher(mapping, offset, true);
        return before;
    }

    /** Returns the word as it was. A mismatch leaves the page clean. */
    public long compareAndExchange(Mapping mapping, long offset, long expected, long value) {
        int frame = lockWord(mapping, offset);
        long before = frames.bytesOf(frame).load(frame, mapping.within(offset), Long.BYTES);
        if (before == expected) {
            frames.bytesOf(frame).store(frame, mapping.within(offset), Long.BYTES, value);
            latches.unlockDirty(frame);
        } else {
            latches.unlock(frame);
        }
        tellWatcher(mapping, offset, before == expected);
        return before;
    }

    /** Returns the page's frame, held until {@link #unpin}. An exclusive pin is the frame's lock. */
    public int pin(Mapping mapping, long page, boolean exclusive) {
        checkPage(mapping, page);
        int frame = userPins.take(mapping, page, exclusive);
        worker.addPin(frame, exclusive);
        tellWatcher(mapping, page << mapping.pageShift(), exclusive);
        return frame;
    }

    /** The bytes of a pinned page that lie inside its region. */
    public MemorySegment view(Mapping mapping, long page, int frame) {
        return frames.bytesOf(frame).view(frame, (int)
                Math.min(mapping.pageSize(), mapping.size() - (page << mapping.pageShift())));
    }

    /** Does nothing once the pool has closed. */
    public void unpin(int frame, boolean exclusive) {
        worker.pins().remove(frame, exclusive);
        try {
            if (exclusive) {
                latches.unlockDirty(frame);
            } else {
                latches.unpin(frame);
            }
        } catch (IllegalStateException memoryGone) {
            rethrowUnlessClosed(memoryGone);
        }
    }

    /** Releases the pins that are left, and gives back the batch. */
    public void close() {
        spaces.checkThread();
        HeldPins pins = worker.pins();
        for (int last = pins.count() - 1; last >= 0; last--) {
            unpin(pins.frame(last), pins.isExclusive(last));
        }
        try {
            pool.workers().retire(worker);
        } catch (IllegalStateException memoryGone) {
            rethrowUnlessClosed(memoryGone);
        }
    }

    private void tellWatcher(Mapping mapping, long offset, boolean write) {
        Watcher watcher = spaces.watcher();
        if (watcher != null) {
            // A trace has one page size, so of a folio it names the base page at which the access starts.
            watcher.accessed(mapping, offset >>> Math.min(mapping.pageShift(), spaces.pageShift()), write);
        }
    }

    private void rethrowUnlessClosed(IllegalStateException failure) {
        if (!pool.spaces().isClosed()) {
            throw failure;
        }
    }

    private int lockWord(Mapping mapping, long offset) {
        checkRange(mapping, offset, Long.BYTES);
        if (offset % Long.BYTES != 0) {
            throw new IllegalArgumentException(
                    "an atomic update needs an offset that is a multiple of 8, not " + offset);
        }
        return latches.lock(mapping, offset >>> mapping.pageShift(), Entry.ACCESSED);
    }

    private long loadAcrossPages(Mapping mapping, long offset, int width) {
        byte[] parts = new byte[width];
        read(mapping, offset, parts, 0, width);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value |= Byte.toUnsignedLong(parts[i]) << (i * Byte.SIZE);
        }
        return value;
    }

    private void storeAcrossPages(Mapping mapping, long offset, int width, long value) {
        byte[] parts = new byte[width];
        for (int i = 0; i < width; i++) {
            parts[i] = (byte) (value >>> (i * Byte.SIZE));
        }
        write(mapping, offset, parts, 0, width);
    }

    private static void checkPage(Mapping mapping, long page) {
        if (page < 0 || page >= mapping.pages()) {
            throw new IndexOutOfBoundsException(
                    "page " + page + " is outside " + mapping + ", which has " + mapping.pages() + " pages");
        }
    }

    private static void checkRange(Mapping mapping, long offset, long length) {
        if (offset < 0 || offset > mapping.size() - length) {
            throw outside(mapping, offset, length);
        }
    }

    private static IndexOutOfBoundsException outside(Mapping mapping, long offset, long length) {
        return new IndexOutOfBoundsException(
                length + " bytes at offset " + offset + " do not fit a region of " + mapping.size() + " bytes");
    }
}
