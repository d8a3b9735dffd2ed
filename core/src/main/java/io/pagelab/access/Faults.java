package io.pagelab.access;

import io.pagelab.evict.EvictionParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.evict.FrameAllocator;
import io.pagelab.evict.Policies;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameBuffers;
import io.pagelab.frame.FrameBytes;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.pressure.MinTtl;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import io.pagelab.space.SharedFile;
import io.pagelab.spi.Policy;
import io.pagelab.store.Backing;
import io.pagelab.store.Swap;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import io.pagelab.worker.Worker;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Brings absent pages in. Any thread may call any method, with its own {@link Scan}.
 *
 * <p>The thread whose CAS puts an entry in transit owns it until the load ends; the others wait for that one page
 * (TwoFaultsStress). After the CAS it reads the region's state, while an unmap writes the state and then reads the
 * entries. All four are volatile, so the fault backs out or the unmap waits for it (FaultVersusUnmapStress).
 */
public final class Faults {
    /** One refault in this many is timed and stands for the rest, so that most need not read the clock. */
    private static final int REFAULTS_PER_SAMPLE = 16;

    /** A larger folio is not read without frames, since each read would take the whole of it through the heap. */
    private static final int LARGEST_BYPASSED_FOLIO = 2 << 20;

    private final Frames frames;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Entries entries;
    private final Swap swap;
    private final Policies policies;
    private final MinTtl minTtl;
    private final FaultRules rules;
    private final FrameAllocator allocator;
    private final LongSupplier clock;

    public Faults(EvictionParts parts, FaultRules rules, FrameAllocator allocator, LongSupplier clock) {
        this.frames = parts.frames();
        this.words = frames.words();
        this.owners = frames.owners();
        this.entries = parts.spaces().entries();
        this.swap = parts.swap();
        this.policies = parts.policies();
        this.minTtl = parts.minTtl();
        this.rules = rules;
        this.allocator = allocator;
        this.clock = clock;
    }

    /**
     * Loads a page and returns its frame, still locked so that it cannot be evicted before its first use. Returns
     * {@link Frames#NONE} if another thread got there first. A failure leaves the entry as it was.
     */
    int load(Mapping mapping, long page, long leafHint, Scan scan) {
        if (allocator.isJammed()) {
            // Find out first whether there is a frame. Failing with the page in transit would shut out its readers.
            allocator.giveBack(allocator.allocate(mapping, scan), scan.worker());
        }
        long entryId = holdEntry(mapping, page, leafHint);
        long absent = entries.get(entryId);
        if (comesFromSource(mapping, absent)) {
            releaseEntry(mapping, entryId); // The caller saw another entry, through a stale TLB.
            return Frames.NONE;
        }
        if (!beginTransit(mapping, entryId, absent)) {
            return Frames.NONE;
        }
        boolean entryKeepsOurHold = false;
        try {
            int frame = complete(mapping, page, entryId, absent, scan);
            entryKeepsOurHold = absent == Entry.EMPTY;
            return frame;
        } finally {
            if (!entryKeepsOurHold) {
                releaseEntry(mapping, entryId);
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
        mapping.requireAccessible();
        long entryId = holdEntry(mapping, page, Entry.EMPTY);
        long absent = entries.get(entryId);
        if (!beginTransit(mapping, entryId, absent)) {
            return null;
        }
        try {
            mapping.requireAccessible();
            mapping.require(Rights.READ, page, page + 1); // Or a page that has just become a hole would read as zeros.
            SharedFile.Window window = mapping.window();
            if (window != null && Entry.isBlank(absent)) {
                return readWithoutFrame(window.file().pages(), window.firstPage() + page, worker);
            }
            byte[] bytes = new byte[frames.home().bytes().pageSize() * mapping.framesPerPage()];
            if (isStored(mapping, absent)) {
                read(mapping, page, absent, ByteBuffer.wrap(bytes));
            }
            worker.counters().increment(Counter.FAULTS);
            return new FrameBytes(MemorySegment.ofArray(bytes), mapping.pageShift(), 0);
        } finally {
            entries.setRelease(entryId, absent);
            releaseEntry(mapping, entryId);
        }
    }

    /** Whether the page has to come from the source of its file, as an alias or a copy, and not from a store. */
    static boolean comesFromSource(Mapping mapping, long entry) {
        return mapping.window() != null && (Entry.isBlank(entry) || Entry.isAlias(entry));
    }

    /** Whether the region's pages can be {@link #readWithoutFrame read without a frame}. */
    static boolean canBypass(Mapping mapping) {
        return mapping.framesPerPage() == 1 || mapping.pageSize() <= LARGEST_BYPASSED_FOLIO;
    }

    boolean isJammed() {
        return allocator.isJammed();
    }

    static long holdEntry(Mapping mapping, long page, long leafHint) {
        int leaf = mapping.space().pageTable().holdLeaf(mapping.firstPage() + page, leafHint);
        return Tables.entryId(leaf == PageTable.IN_THE_WAY ? awaitLeaf(mapping, page) : leaf, Tables.indexOf(page));
    }

    /** The table in the way is a later region's, or goes as soon as a late fault on an earlier one has backed out. */
    private static int awaitLeaf(Mapping mapping, long page) {
        Patience patience = Patience.unlimited();
        int leaf = PageTable.IN_THE_WAY;
        while (leaf == PageTable.IN_THE_WAY) {
            mapping.requireAccessible();
            patience.pause();
            leaf = mapping.space().pageTable().holdLeaf(mapping.firstPage() + page, Entry.EMPTY);
        }
        return leaf;
    }

    /** Releases the leaf if it fails. */
    private boolean beginTransit(Mapping mapping, long entryId, long entry) {
        boolean absent = entry == Entry.EMPTY || Entry.isEvicted(entry);
        if (absent && entries.compareAndSet(entryId, entry, Entry.IN_TRANSIT)) {
            return true;
        }
        releaseEntry(mapping, entryId);
        return false;
    }

    static void releaseEntry(Mapping mapping, long entryId) {
        mapping.space().pageTable().release(Tables.tableOf(entryId));
    }

    /** Ends the caller's transit, with the page resident or, after a failure, as it was. */
    private int complete(Mapping mapping, long page, long entryId, long absent, Scan scan) {
        long outcome = absent;
        try {
            mapping.requireAccessible();
            if (mapping.backing() == null) {
                mapping.require(Rights.READ, page, page + 1); // Or a page could arrive in a hole behind the unmap.
            }
            int frame = allocator.allocate(mapping, scan);
            outcome = fill(frame, mapping, page, entryId, absent, scan.worker());
            return frame;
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
                readTimed(mapping, page, absent, frame, worker);
            } else {
                frames.bytesOf(frame).zero(frame, mapping.pageSize());
            }
            boolean refault = Entry.isEvicted(absent);
            owners.bind(frame, mapping.id(), page, entryId, slot(absent));
            minTtl.loaded(frame);
            rules.loaded(frame, worker, false);
            boolean accessed = policies.admit(frame, refault ? Entry.shadow(absent) : Policy.NO_SHADOW);
            worker.counters().increment(Counter.FAULTS);
            worker.counters().add(Counter.REFAULTS, refault ? mapping.framesPerPage() : 0);
            filled = true;
            dropUnreliableCopy(frame, held, slot(absent));
            return Entry.resident(frame, FrameWords.version(held), accessed, frames.isFar(frame));
        } finally {
            if (!filled) {
                words.free(frame, held);
                worker.give(frame);
            }
        }
    }

    private void dropUnreliableCopy(int frame, long held, int slot) {
        if (slot != Swap.NO_SLOT && !swap.keepsCopy(slot)) {
            swap.free(slot);
            owners.setSlot(frame, Swap.NO_SLOT);
            words.markDirty(frame, held);
        }
    }

    private void readTimed(Mapping mapping, long page, long absent, int frame, Worker worker) {
        Counters counters = worker.counters();
        int standsFor = mapping.framesPerPage() > 1 ? 1 : REFAULTS_PER_SAMPLE; // Every folio is worth the clock.
        boolean sampled =
                Entry.isEvicted(absent) && (counters.get(Counter.REFAULTS) & (standsFor - 1)) == standsFor - 1;
        long start = sampled ? clock.getAsLong() : 0;
        FrameBuffers buffers = worker.buffers();
        if (buffers.needsPadding(frame)) {
            ByteBuffer slot = buffers.spareSlot();
            read(mapping, page, absent, slot);
            buffers.of(frame).put(slot.clear().limit(mapping.pageSize()));
        } else {
            read(mapping, page, absent, buffers.of(frame));
        }
        if (sampled) {
            counters.add(Counter.REFAULT_NANOS, (clock.getAsLong() - start) * standsFor);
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
        return mapping.backing() != null || slot(absent) != Swap.NO_SLOT;
    }

    private static int slot(long absent) {
        return Entry.isEvicted(absent) ? Entry.slot(absent) : Swap.NO_SLOT;
    }
}
