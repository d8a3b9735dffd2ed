package io.pagelab;

import java.lang.foreign.MemorySegment;

/**
 * A page that stays in its frame until this is closed. Only the thread of the handle that pinned it may call its methods,
 * though that thread may lend the segment to others until it closes the pin.
 */
public final class PinnedPage implements AutoCloseable {
    private final Handle handle;
    private final int frame;
    private final boolean writable;
    private final MemorySegment segment;
    private boolean closed;

    PinnedPage(Handle handle, int frame, boolean writable, MemorySegment view) {
        this.handle = handle;
        this.frame = frame;
        this.writable = writable;
        this.segment = writable ? view : view.asReadOnly();
    }

    /**
     * The page's own bytes, bounded by the page and the region; read-only unless it was pinned for writing. Do not use
     * the segment after the pin is closed: that cannot crash the JVM, but the frame may hold another page by then.
     *
     * <p>A {@link Handle}'s values are little-endian, while {@code ValueLayout.JAVA_LONG} and its kin have the machine's
     * order. Give them {@code withOrder(LITTLE_ENDIAN)} if you use both on the same bytes.
     */
    public MemorySegment segment() {
        if (closed || handle.hasReleasedPins()) {
            throw new IllegalStateException("the pin is closed");
        }
        return segment;
    }

    /** Releases the page, as dirty if it was pinned for writing. Closing twice does nothing. */
    @Override
    public void close() {
        if (!closed) {
            handle.unpin(frame, writable);
            closed = true;
        }
    }
}
