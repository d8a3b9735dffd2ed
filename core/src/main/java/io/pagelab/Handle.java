package io.pagelab;

import io.pagelab.access.Accessor;
import io.pagelab.access.HitPath;
import io.pagelab.error.PoolException;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.UnmappedException;
import io.pagelab.worker.Counter;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way into a pool. It owns that thread's TLB, batch of free frames and counters, so keep it for as long as
 * the thread works. It belongs to the first thread that uses it, platform or virtual; any other gets a
 * {@link WrongThreadException}, except from {@link #close}.
 *
 * <p>Values are little-endian and need no alignment. An access within one page is atomic, and a write happens before
 * any read that sees it. An access that crosses a page boundary is one such access per page, in order, and a failure
 * leaves the earlier pages done.
 *
 * <p>Any access may fault, and then throws a {@link PoolException} if no frame can be had or a store fails. It throws
 * {@link IndexOutOfBoundsException} outside its region, {@link UnmappedException} in a hole or a closed region,
 * {@link ProtectionException} for a write to a read-only page, and {@link IllegalStateException} if the handle or pool is
 * closed or if it would wait for a pin of its own thread. An interrupt does not affect it.
 */
@SuppressWarnings("ReferenceEquality") // A thread is its identity.
public final class Handle implements AutoCloseable {
    private final Accessor accessor;
    private final HitPath hitPath;
    private final AtomicReference<@Nullable Thread> owner = new AtomicReference<>();
    private final AtomicBoolean released = new AtomicBoolean();
    private volatile boolean closed;

    /** The owner while the handle is open. Plain, because a thread can only find itself here if it put itself here. */
    private @Nullable Thread admitted;

    Handle(Accessor accessor) {
        this.accessor = accessor;
        this.hitPath = accessor.hitPath();
    }

    /** Reads the byte at {@code offset}. */
    public byte getByte(Region region, long offset) {
        return (byte) load(region, offset, Byte.BYTES);
    }

    /** Reads the 2 bytes at {@code offset}. */
    public short getShort(Region region, long offset) {
        return (short) load(region, offset, Short.BYTES);
    }

    /** Reads the 4 bytes at {@code offset}. */
    public int getInt(Region region, long offset) {
        return (int) load(region, offset, Integer.BYTES);
    }

    /** Reads the 8 bytes at {@code offset}. */
    public long getLong(Region region, long offset) {
        return load(region, offset, Long.BYTES);
    }

    /** Reads the 4 bytes at {@code offset}. */
    public float getFloat(Region region, long offset) {
        return Float.intBitsToFloat(getInt(region, offset));
    }

    /** Reads the 8 bytes at {@code offset}. */
    public double getDouble(Region region, long offset) {
        return Double.longBitsToDouble(getLong(region, offset));
    }

    /** Writes the byte at {@code offset}. */
    public void putByte(Region region, long offset, byte value) {
        store(region, offset, Byte.BYTES, value);
    }

    /** Writes the 2 bytes at {@code offset}. */
    public void putShort(Region region, long offset, short value) {
        store(region, offset, Short.BYTES, value);
    }

    /** Writes the 4 bytes at {@code offset}. */
    public void putInt(Region region, long offset, int value) {
        store(region, offset, Integer.BYTES, value);
    }

    /** Writes the 8 bytes at {@code offset}. */
    public void putLong(Region region, long offset, long value) {
        store(region, offset, Long.BYTES, value);
    }

    /** Writes the 4 bytes at {@code offset}. */
    public void putFloat(Region region, long offset, float value) {
        putInt(region, offset, Float.floatToRawIntBits(value));
    }

    /** Writes the 8 bytes at {@code offset}. */
    public void putDouble(Region region, long offset, double value) {
        putLong(region, offset, Double.doubleToRawLongBits(value));
    }

    /**
     * Copies {@code length} bytes to {@code into}, from its index {@code from}. If this throws, they are undefined.
     * Within a page the copy is of one moment, so it is the way to read several fields without a pin.
     */
    public void read(Region region, long offset, byte[] into, int from, int length) {
        Objects.checkFromIndexSize(from, length, into.length);
        accessor().read(region.mapping, offset, into, from, length);
    }

    /** Fills {@code into}. If this throws, its contents are undefined. */
    public void read(Region region, long offset, MemorySegment into) {
        accessor().read(region.mapping, offset, into, 0, into.byteSize());
    }

    /** Copies {@code length} bytes of {@code source}, from its index {@code from}. */
    public void write(Region region, long offset, byte[] source, int from, int length) {
        Objects.checkFromIndexSize(from, length, source.length);
        accessor().write(region.mapping, offset, source, from, length);
    }

    /** Copies the whole of {@code source}. */
    public void write(Region region, long offset, MemorySegment source) {
        accessor().write(region.mapping, offset, source, 0, source.byteSize());
    }

    /** Not promised; the harness calls it through {@code Internals}. */
    void touch(Region region, int[] pages, int from, int to, IntConsumer progress) {
        Objects.checkFromToIndex(from, to, pages.length);
        accessor().touch(region.mapping, pages, from, to, progress);
    }

    /** Atomically adds to the word at {@code offset}, a multiple of 8, and returns what it was. */
    public long getAndAddLong(Region region, long offset, long delta) {
        return accessor().getAndAdd(region.mapping, offset, delta);
    }

    /** Atomically sets the word at {@code offset}, a multiple of 8, if it is {@code expected}. */
    public boolean compareAndSetLong(Region region, long offset, long expected, long value) {
        return accessor().compareAndExchange(region.mapping, offset, expected, value) == expected;
    }

    /**
     * Holds page number {@code page} still: reads go on, while writes and eviction wait until the pin is closed. A pin
     * cannot be upgraded; close it, and pin again for writing.
     */
    public PinnedPage pinForReading(Region region, long page) {
        return pin(region, page, false);
    }

    /**
     * Takes page number {@code page} for this thread alone: every other access waits until the pin is closed. Meanwhile
     * this thread too can reach the page only through the pin.
     */
    public PinnedPage pinForWriting(Region region, long page) {
        return pin(region, page, true);
    }

    /** This handle's share of {@link PoolStatistics#faults}. It is cheap enough to read after every access. */
    public long faults() {
        return accessor().worker().counters().get(Counter.FAULTS);
    }

    /** This handle's share of {@link PoolStatistics#directReclaims}, as cheap as {@link #faults}. */
    public long directReclaims() {
        return accessor().worker().counters().get(Counter.DIRECT_RECLAIMS);
    }

    /**
     * Releases the pins that are still open and gives back the handle's free frames. Any thread may call this. If the
     * owner is another thread that is still alive, its pins remain for it to close, and its frames until they are
     * stolen.
     */
    @Override
    public void close() {
        closed = true;
        VarHandle.fullFence(); // Pairs with the one in admit: either that sees closed, or this overwrites its store.
        admitted = null;
        Thread thread = claim();
        // A thread's end happens before isAlive says so, which makes its plain state safe to take over.
        if ((thread == Thread.currentThread() || !thread.isAlive()) && released.compareAndSet(false, true)) {
            accessor.close();
        }
    }

    boolean hasReleasedPins() {
        return released.get();
    }

    void unpin(int frame, boolean exclusive) {
        if (!hasReleasedPins()) {
            requireOwner();
            accessor.unpin(frame, exclusive);
        }
    }

    private PinnedPage pin(Region region, long page, boolean exclusive) {
        int frame = accessor().pin(region.mapping, page, exclusive);
        return new PinnedPage(this, frame, exclusive, accessor.view(region.mapping, page, frame));
    }

    private Accessor accessor() {
        if (admitted != Thread.currentThread()) {
            admit();
        }
        return accessor;
    }

    /** The rare branch has an end of its own. If it rejoined the hit, the JIT would keep nothing in registers. */
    private long load(Region region, long offset, int width) {
        return admitted == Thread.currentThread()
                ? hitPath.load(region.mapping, offset, width)
                : accessor().load(region.mapping, offset, width);
    }

    private void store(Region region, long offset, int width, long value) {
        if (admitted == Thread.currentThread()) {
            hitPath.store(region.mapping, offset, width, value);
        } else {
            accessor().store(region.mapping, offset, width, value);
        }
    }

    private void admit() {
        if (!closed) {
            requireOwner();
            admitted = Thread.currentThread();
            VarHandle.fullFence();
        }
        if (closed) {
            admitted = null;
            throw new IllegalStateException("the handle is closed");
        }
    }

    private void requireOwner() {
        Thread thread = claim();
        if (thread != Thread.currentThread()) {
            throw new WrongThreadException("this handle belongs to " + thread + "; each thread needs its own");
        }
    }

    /** Returns the owner, which is the caller if there was none. */
    private Thread claim() {
        Thread current = Thread.currentThread();
        Thread thread = owner.get();
        return thread != null ? thread : Objects.requireNonNullElse(owner.compareAndExchange(null, current), current);
    }
}
