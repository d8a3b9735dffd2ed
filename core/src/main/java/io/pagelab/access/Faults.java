package io.pagelab.access;

import io.pagelab.evict.FrameAllocator;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.spi.Policy;
import io.pagelab.store.Backing;
import io.pagelab.store.SwapArea;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.tlb.Tlb;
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
    private final FrameWords words;
    private final FrameOwners owners;
    private final Space space;
    private final Entries entries;
    private final SwapArea swap;
    private final Policy policy;
    private final FrameAllocator allocator;

    public Faults(Frames frames, Space space, SwapArea swap, Policy policy, FrameAllocator allocator) {
        this.frames = frames;
        this.words = frames.words();
        this.owners = frames.owners();
        this.space = space;
        this.entries = space.entries();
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
        long absent = entries.get(entryId);
        if (!beginTransit(entryId, absent)) {
            return Frames.NONE;
        }
        boolean entryKeepsOurHold = false;
        try {
            int frame = complete(mapping, page, entryId, absent, scan);
            entryKeepsOurHold = absent == Entry.EMPTY;
            return frame;
        } finally {
            if (!entryKeepsOurHold) {
                releaseEntry(entryId);
            }
        }
    }

    /**
     * As {@link #load}, for an entry that the caller has just read through its TLB and found evicted. Such an entry
     * holds its leaf, so the thread need not. It also returns {@link Frames#NONE} if the TLB was out of date.
     */
    int reload(Mapping mapping, long page, long entryId, long evicted, Tlb tlb, Scan scan) {
        if (!entries.compareAndSet(entryId, evicted, Entry.IN_TRANSIT)) {
            return Frames.NONE;
        }
        // The leaf may have been freed and reused, so that the entry is another page's. Then the generation advanced
        // before that entry was written, and so before the CAS that read it (FaultsTest).
        if (!tlb.isCurrent()) {
            entries.setRelease(entryId, evicted);
            return Frames.NONE;
        }
        return complete(mapping, page, entryId, evicted, scan);
    }

    /**
     * Reads an absent page into frame 0 of a throw-away buffer, or returns null if it is not absent. This is how pages
     * stay readable when every frame holds a dirty page that a full disk will not take.
     */
    @Nullable
    FrameBytes readWithoutFrame(Mapping mapping, long page, Worker worker) {
        space.requireAccessible(mapping);
        long entryId = holdEntry(mapping, page, Entry.EMPTY);
        long absent = entries.get(entryId);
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
            entries.setRelease(entryId, absent);
            releaseEntry(entryId);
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
        if (absent && entries.compareAndSet(entryId, entry, Entry.IN_TRANSIT)) {
            return true;
        }
        releaseEntry(entryId);
        return false;
    }

    private void releaseEntry(long entryId) {
        space.pageTable().release(Tables.tableOf(entryId));
    }

    /** Ends the caller's transit, with the page resident or, after a failure, as it was. */
    private int complete(Mapping mapping, long page, long entryId, long absent, Scan scan) {
        long outcome = absent;
        try {
            space.requireAccessible(mapping);
            outcome = fill(allocator.allocate(scan), mapping, page, entryId, absent, scan.worker());
            return Entry.frame(outcome);
        } finally {
            entries.setRelease(entryId, outcome);
            Reference.reachabilityFence(scan); // Its worker is retired, batch and all, once it is unreachable.
        }
    }

    /** Returns the entry to publish. */
    private long fill(int frame, Mapping mapping, long page, long entryId, long absent, Worker worker) {
        long held = words.claim(frame);
        boolean filled = false;
        try {
            if (isStored(mapping, absent)) {
                read(mapping, page, absent, worker.buffers().of(frame));
            } else {
                frames.bytes().zero(frame);
            }
            boolean refault = Entry.isEvicted(absent);
            owners.bind(frame, mapping.id(), page, entryId, slot(absent));
            boolean accessed = policy.admit(frame, refault ? Entry.shadow(absent) : Policy.NO_SHADOW);
            worker.counters().increment(Counter.FAULTS);
            worker.counters().add(Counter.REFAULTS, refault ? 1 : 0);
            filled = true;
            return Entry.resident(frame, FrameWords.version(held), accessed);
        } finally {
            if (!filled) {
                words.free(frame, held);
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
