package io.pagelab.access;

import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.FrameAllocator;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.store.Backing;
import io.pagelab.store.PageRun;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Tells one handle's sequential faults from its random ones, and decides how far to read ahead of them. It remembers where
 * the successor of each recent fault would be, so it follows several sequences at once. Only the handle's thread may call it.
 *
 * <p>A window is as long as the sequence so far, which grows only when the handle faults right behind the last window. If the
 * pages of that were evicted unused, the fault comes earlier, and the sequence starts over.
 */
public final class ReadAhead {
    /**
     * What the handles of a pool share.
     *
     * @param setting the largest window in base pages, for any store; if empty, only stores that join pages read ahead
     */
    public record Parts(EvictionParts eviction, FaultRules rules, FrameAllocator allocator, OptionalInt setting) {}

    /** A window is at most this share of the pool, so that a wrong guess costs little of what is resident. */
    private static final int SHARE_OF_POOL = 16;

    private static final int FIRST_WINDOW = 4;

    /** Two faults in a row prove nothing: one record that straddles two pages causes them. */
    private static final int SHORTEST_SEQUENCE = 3;

    /** From a mapping, a page read ahead saves only about a fifth of a fault. The last window must waste less than that. */
    private static final int MAPPED_SHARE_OF_SEQUENCE = 8;

    private static final int STREAM_BITS = 4;
    private static final long SCATTER = 0x9E3779B97F4A7C15L;

    private final Parts parts;
    private final Scan scan;

    /** A design's own window, or {@link FaultRules#USUAL_READ_AHEAD}. */
    private final int fixedWindow;

    private final boolean off;

    /** The key of an expected fault, and then how many pages its sequence has before it. */
    private final long[] streams = new long[2 << STREAM_BITS];

    private @Nullable AheadLoader loader;

    ReadAhead(Parts parts, Scan scan) {
        this.parts = parts;
        this.scan = scan;
        this.fixedWindow = parts.rules().readAhead();
        this.off = (isFixed() ? fixedWindow : parts.setting().orElse(1)) == 0;
    }

    /** For the thread that has just loaded {@code page} into {@code frame}, and still has it locked. */
    void afterFault(Mapping mapping, long page, int frame) {
        if (off) {
            return;
        }
        long key = key(mapping, page);
        int slot = slot(key);
        if (streams[slot] == key || (page == 0 && isFixed())) {
            follow(mapping, page, frame, streams[slot + 1] + 1);
        } else {
            expect(mapping, page + 1, 1);
        }
    }

    private void follow(Mapping mapping, long page, int frame, long length) {
        int window = (int) Math.min(isFixed() ? fixedWindow : windowAfter(mapping, length), largestWindow(mapping));
        if (window <= 0) {
            expect(mapping, page + 1, length);
            return;
        }
        if (loader == null) {
            loader = new AheadLoader(parts, scan, !isFixed());
        }
        long next = loader.load(mapping, page, frame, window, length);
        expect(mapping, next, length + Math.min(window, next - page - 1));
    }

    private long windowAfter(Mapping mapping, long length) {
        Backing backing = mapping.backing();
        if (backing == null ? parts.eviction().swap().isMapped() : backing.isMapped()) {
            long window = Long.highestOneBit(length) / MAPPED_SHARE_OF_SEQUENCE;
            return window < FIRST_WINDOW ? 0 : window;
        }
        return length < SHORTEST_SEQUENCE ? 0 : Math.max(FIRST_WINDOW, Long.highestOneBit(length));
    }

    /** In the region's own pages. */
    private int largestWindow(Mapping mapping) {
        Backing backing = mapping.backing();
        if (isFixed()) {
            return backing == null ? 0 : fixedWindow / mapping.framesPerPage();
        }
        EvictionParts pool = parts.eviction();
        if (backing == null && mapping.pageShift() != pool.frames().home().pageShift()) {
            return 0; // Such a page is not one slot.
        }
        boolean joins = backing == null ? pool.swap().joins() : backing.joins();
        int usual = joins ? PageRun.capacity(mapping.pageSize() / mapping.framesPerPage()) - 1 : 0;
        return Math.min(parts.setting().orElse(usual), pool.frames().managed() / SHARE_OF_POOL)
                / mapping.framesPerPage();
    }

    private boolean isFixed() {
        return fixedWindow != FaultRules.USUAL_READ_AHEAD;
    }

    private void expect(Mapping mapping, long page, long length) {
        long key = key(mapping, page);
        int slot = slot(key);
        streams[slot] = key;
        streams[slot + 1] = length;
    }

    /** Two pages that share a key only cost or save one window. */
    private static long key(Mapping mapping, long page) {
        return ((mapping.serial() << 45) + page + 1) * SCATTER;
    }

    private static int slot(long key) {
        return 2 * (int) (key >>> (Long.SIZE - STREAM_BITS));
    }
}
