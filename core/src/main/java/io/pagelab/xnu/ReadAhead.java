package io.pagelab.xnu;

import io.pagelab.space.Mapping;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Tells a sequential reader of a file from a random one, by remembering where each recent fault's successor would be.
 * Any thread may call it. Races and collisions only cost or save one window.
 */
final class ReadAhead {
    private static final int STREAM_BITS = 6;
    private static final long SCATTER = 0x9E3779B97F4A7C15L;

    private final int window;
    private final AtomicLongArray expected = new AtomicLongArray(1 << STREAM_BITS);

    ReadAhead(int window) {
        this.window = window;
    }

    /** How many pages to load after the one that faulted. A fault on a file's first page starts a sequence. */
    int after(Mapping mapping, long page) {
        if (window == 0 || mapping.backing() == null) {
            return 0;
        }
        long faulted = mapping.firstPage() + page;
        int pages = page == 0 || expected.getOpaque(slot(faulted)) == faulted ? window / mapping.framesPerPage() : 0;
        long next = faulted + pages + 1;
        expected.setOpaque(slot(next), next);
        return pages;
    }

    private static int slot(long page) {
        return (int) ((page * SCATTER) >>> (Long.SIZE - STREAM_BITS));
    }
}
