package io.pagelab.store;

import io.pagelab.memory.Arenas;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Copies to and from a mapping of a file, seen through windows that no page straddles. The mapping has an arena of its
 * own, so a copy that races with {@link #close} throws.
 *
 * <p>Where the system cannot supply a page, for a full disk, a bad block or a truncated file, the JVM abandons the copy
 * and throws {@link InternalError}, in compiled code only some time later. Each copy collects that error before it
 * reports success. The transfer is then repeated as a system call, which finishes it or says why it cannot.
 */
final class MappedFile implements FileBytes {
    private static final int WHOLE_WINDOW_SHIFT = 30;
    private static final int GROWTH_SHIFT = 26;

    private final UninterruptibleFile file;
    private final int windowShift;
    private final Arena arena = Arena.ofShared();
    private final AtomicReference<ByteBuffer[]> windows = new AtomicReference<>(new ByteBuffer[0]);

    private MappedFile(UninterruptibleFile file, int windowShift) {
        this.file = file;
        this.windowShift = windowShift;
    }

    /** Maps {@code size} bytes, which the file has, at once: to map them later would lengthen a truncated file. */
    static MappedFile whole(UninterruptibleFile file, long size) throws IOException {
        var mapped = new MappedFile(file, WHOLE_WINDOW_SHIFT);
        mapped.windows.set(mapped.lengthened(new ByteBuffer[0], size));
        return mapped;
    }

    /** Lengthens an empty file, by holes, as far as it is written. */
    static MappedFile growing(UninterruptibleFile file, int pageSize) {
        return new MappedFile(file, Math.max(GROWTH_SHIFT, Integer.numberOfTrailingZeros(pageSize)));
    }

    @Override
    public void readFully(ByteBuffer into, long position) throws IOException {
        if (!tryCopy(windowAt(position), within(position), into, into.position(), into.remaining())) {
            file.readFully(into, position);
        }
    }

    @Override
    public void writeFully(ByteBuffer from, long position) throws IOException {
        if (!tryCopy(from, from.position(), windowAt(position), within(position), from.remaining())) {
            requireWhole(); // A write would lengthen the file again, and what was cut off would read as zeros.
            file.writeFully(from, position);
        }
    }

    /** Copies have no call to share. */
    @Override
    public boolean tryJoined(boolean write, PageRun run, int from, int to, long position) {
        return false;
    }

    @Override
    public void sync() throws IOException {
        try {
            for (ByteBuffer window : windows.get()) {
                MemorySegment.ofBuffer(window).force();
            }
        } catch (UncheckedIOException failure) {
            throw new IOException(failure.getMessage(), failure);
        }
        file.sync();
        requireWhole(); // Just past the end of a file, the system takes stores and drops them.
    }

    /** Waits for a sync or a growth. */
    @Override
    public void close() throws IOException {
        try (file) {
            Arenas.closeWhenIdle(arena);
        }
    }

    private boolean tryCopy(ByteBuffer source, int from, ByteBuffer target, int to, int length) {
        try {
            target.put(to, source, from, length);
            // Always true. HotSpot throws a pending error when a native method returns, and this is a cheap one that it
            // does not inline. Without it, a failed write passes for a good one (MappedStoreTest).
            return !Thread.holdsLock(this);
        } catch (InternalError busError) {
            return false;
        }
    }

    private int within(long position) {
        return (int) (position & ((1L << windowShift) - 1));
    }

    private ByteBuffer windowAt(long position) throws IOException {
        int index = (int) (position >>> windowShift);
        ByteBuffer[] known = windows.get();
        while (index >= known.length) {
            // The loser of a race leaves a second mapping of the same bytes, which costs only addresses.
            windows.compareAndSet(known, lengthened(known, (index + 1L) << windowShift));
            known = windows.get();
        }
        return known[index];
    }

    private ByteBuffer[] lengthened(ByteBuffer[] known, long size) throws IOException {
        long start = (long) known.length << windowShift;
        MemorySegment added = file.map(start, size - start, arena);
        ByteBuffer[] all = Arrays.copyOf(known, Math.toIntExact(Math.ceilDiv(size, 1L << windowShift)));
        for (int index = known.length; index < all.length; index++) {
            long offset = ((long) index << windowShift) - start;
            all[index] = added.asSlice(offset, Math.min(1L << windowShift, added.byteSize() - offset))
                    .asByteBuffer();
        }
        return all;
    }

    private void requireWhole() throws IOException {
        long mapped =
                Arrays.stream(windows.get()).mapToLong(ByteBuffer::capacity).sum();
        long size = file.size();
        if (size < mapped) {
            throw new EOFException("the file ends before byte " + size + "; something else has truncated it");
        }
    }
}
