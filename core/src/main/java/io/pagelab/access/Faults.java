package io.pagelab.access;

import io.pagelab.evict.FrameAllocator;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.spi.Policy;
import io.pagelab.store.Backing;
import io.pagelab.store.SwapArea;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Brings absent pages in. Any thread may call any method, with its own {@link Scan}.
 *
 * <p>The thread whose CAS puts an entry in transit owns it until the load ends; the others wait for that one page
 * (TwoFaultsStress). After the CAS it reads the region's state, while an unmap writes the state and then reads the
 * entries. All four are volatile, so the fault backs out or the unmap waits for it (FaultVersusUnmapStress).
 */
public final class Faults {
    private final Frames frames;
    private final Space space;
    private final SwapArea swap;
    private final Policy policy;
    private final FrameAllocator allocator;

    public Faults(Frames frames, Space space, SwapArea swap, Policy policy, FrameAllocator allocator) {
        this.frames = frames;
        this.space = space;
        this.swap = swap;
        this.policy = policy;
        this.allocator = allocator;
    }

    /**
     * Loads a page and returns its frame, still locked so that it cannot be evicted before its first use. Returns
     * {@link Frames#NONE} if another thread got there first. A failure leaves the entry as it was.
     */
    int load(Mapping mapping, long page, long leafHint, Scan scan) {
        if (allocator.isJammed()) {
            // Find out first whether there is a frame. Failing with the page in transit would shut out its readers.
            scan.worker().batch().give(allocator.allocate(scan));
        }
        long entryId = holdEntry(mapping, page, leafHint);
        long absent = space.entries().get(entryId);
        if (!beginTransit(entryId, absent)) {
            return Frames.NONE;
        }
        long outcome = absent;
        try {
            space.requireAccessible(mapping);
            outcome = fill(allocator.allocate(scan), mapping, page, entryId, absent, scan.worker());
            return Entry.frame(outcome);
        } finally {
            endTransit(entryId, absent, outcome);
            Reference.reachabilityFence(scan); // Its worker is retired, batch and all, once it is unreachable.
        }
    }

    /**
     * Reads an absent page into frame 0 of a throw-away buffer, or returns null if it is not absent. This is how pages
     * stay readable when every frame holds a dirty page that a full disk will not take.
     */
    @Nullable
    FrameBytes readWithoutFrame(Mapping mapping, long page, Worker worker) {
        space.requireAccessible(mapping);
        long entryId = holdEntry(mapping, page, Entry.EMPTY);
        long absent = space.entries().get(entryId);
        if (!beginTransit(entryId, absent)) {
            return null;
        }
        try {
            space.requireAccessible(mapping);
            byte[] bytes = new byte[frames.bytes().pageSize()];
            if (isStored(mapping, absent)) {
                read(mapping, page, absent, ByteBuffer.wrap(bytes));
            }
            worker.counters().increment(Counter.FAULTS);
            return new FrameBytes(MemorySegment.ofArray(bytes), frames.bytes().pageShift());
        } finally {
            endTransit(entryId, absent, absent);
        }
    }

    boolean isJammed() {
        return allocator.isJammed();
    }

    private long holdEntry(Mapping mapping, long page, long leafHint) {
        int leaf = space.pageTable().holdLeaf(mapping.firstPage() + page, leafHint);
        return Tables.entryId(leaf, Tables.indexOf(page));
    }

    /** Releases the leaf if it fails. */
    private boolean beginTransit(long entryId, long entry) {
        boolean absent = entry == Entry.EMPTY || Entry.isEvicted(entry);
        if (absent && space.entries().compareAndSet(entryId, entry, Entry.IN_TRANSIT)) {
            return true;
        }
        space.pageTable().release(Tables.tableOf(entryId));
        return false;
    }

    private void endTransit(long entryId, long before, long after) {
        space.entries().setRelease(entryId, after);
        boolean entryKeepsOurHold = before == Entry.EMPTY && after != Entry.EMPTY;
        if (!entryKeepsOurHold) {
            space.pageTable().release(Tables.tableOf(entryId));
        }
    }

    /** Returns the entry to publish. */
    private long fill(int frame, Mapping mapping, long page, long entryId, long absent, Worker worker) {
        long held = frames.words().claim(frame);
        boolean filled = false;
        try {
            if (isStored(mapping, absent)) {
                read(mapping, page, absent, worker.buffers().of(frame));
            } else {
                frames.bytes().zero(frame);
            }
            boolean refault = Entry.isEvicted(absent);
            frames.owners().bind(frame, mapping.id(), page, entryId, slot(absent));
            boolean accessed = policy.admit(frame, refault ? Entry.shadow(absent) : Policy.NO_SHADOW);
            worker.counters().increment(Counter.FAULTS);
            worker.counters().add(Counter.REFAULTS, refault ? 1 : 0);
            filled = true;
            return Entry.resident(frame, FrameWords.version(held), accessed);
        } finally {
            if (!filled) {
                frames.words().free(frame, held);
                worker.batch().give(frame);
            }
        }
    }

    private void read(Mapping mapping, long page, long absent, ByteBuffer into) {
        Backing backing = mapping.backing();
        if (backing != null) {
            backing.read(page, into, Entry.isEvicted(absent));
        } else {
            swap.read(slot(absent), into);
        }
    }

    private static boolean isStored(Mapping mapping, long absent) {
        return mapping.backing() != null || slot(absent) != SwapArea.NO_SLOT;
    }

    private static int slot(long absent) {
        return Entry.isEvicted(absent) ? Entry.slot(absent) : SwapArea.NO_SLOT;
    }
}
