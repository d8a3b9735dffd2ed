package io.pagelab.replay.model;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import java.lang.foreign.MemorySegment;

/**
 * Makes a replay's accesses in a way that tests the store: a write fills its page, and every access first compares the
 * whole page with what it should hold. A pin marks a page as a typed access does, so the counts are the same.
 */
final class StoreCheck {
    private final PagePool pool;
    private final Region region;
    private final Handle handle;
    private final String store;

    /** The rest of a page stays zero, as the {@link HalvingCodec} expects. */
    private final int filledBytes;

    /** For each page, the number of its last write; 0 while it holds zeros. */
    private final long[] lastWrites;

    private long writes;

    StoreCheck(PagePool pool, Region region, Handle handle, String store, boolean compressed) {
        this.pool = pool;
        this.region = region;
        this.handle = handle;
        this.store = store;
        this.filledBytes = compressed ? HalvingCodec.keptBytes(pool.pageSize()) : pool.pageSize();
        this.lastWrites = new long[Math.toIntExact(region.pages())];
    }

    void access(int page, boolean write) {
        try (PinnedPage pin = write ? handle.pinForWriting(region, page) : handle.pinForReading(region, page)) {
            compare(page, pin.segment());
            if (write) {
                lastWrites[page] = ++writes;
                fill(page, pin.segment());
            }
        }
    }

    /**
     * Writes every page and reads it back, since a trace without writes never reaches the store. Call it once the
     * counts are taken.
     */
    void finish() {
        for (int page = 0; page < lastWrites.length; page++) {
            access(page, true);
        }
        for (int page = 0; page < lastWrites.length; page++) {
            access(page, false);
        }
        long refused = pool.statistics().failedWrites();
        if (refused > 0) {
            // The pool took other victims instead, so the counts are not the policy's.
            throw new StoreException("the store " + store + " refused " + refused + " of its writes");
        }
    }

    private void fill(int page, MemorySegment bytes) {
        for (long offset = 0; offset < bytes.byteSize(); offset += Long.BYTES) {
            bytes.set(JAVA_LONG, offset, expected(page, offset));
        }
    }

    private void compare(int page, MemorySegment bytes) {
        for (long offset = 0; offset < bytes.byteSize(); offset += Long.BYTES) {
            if (bytes.get(JAVA_LONG, offset) != expected(page, offset)) {
                throw new StoreException("the store " + store + " gave back other bytes than it took, in the word at "
                        + offset + " of page " + page);
            }
        }
    }

    /** No two words of any two writes are alike, so a stale, misplaced or partial page shows. */
    private long expected(int page, long offset) {
        return lastWrites[page] == 0 || offset >= filledBytes
                ? 0
                : (lastWrites[page] * pool.pageSize() + offset) * 0x9E3779B97F4A7C15L;
    }
}
