package io.pagelab.evict;

import io.pagelab.error.StoreException;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Space;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.store.Backing;
import io.pagelab.store.SwapArea;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import java.util.concurrent.atomic.AtomicLong;

/** Evicts single frames. It never waits for one. Any thread may call any method, with its own {@link Scan}. */
public final class Evictor {
    private final Frames frames;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Space space;
    private final Entries entries;
    private final SwapArea swap;
    private final Policy policy;
    private final PolicyHost view;
    private final AtomicLong sweepHand = new AtomicLong();

    public Evictor(Frames frames, Space space, SwapArea swap, Policy policy, PolicyHost view) {
        this.frames = frames;
        this.words = frames.words();
        this.owners = frames.owners();
        this.space = space;
        this.entries = space.entries();
        this.swap = swap;
        this.policy = policy;
        this.view = view;
    }

    public Scan newScan(Worker worker) {
        return new Scan(this, policy, frames.count(), worker);
    }

    /** Frees {@code frame} and hands it to the scan, unless it is busy or its store does not take its page. */
    boolean evict(int frame, Scan scan) {
        // 1. Lock. From here on nobody writes or pins the page. Reads go on until it is unmapped.
        long held = words.tryLock(frame);
        if (held == FrameWords.REFUSED) {
            return false;
        }
        boolean unmapped = false;
        try {
            // 2. Write back.
            if (FrameWords.isDirty(held) && !writeBack(frame, scan)) {
                return false;
            }
            // 3. Unmap, while the lock still proves that the entry is this frame's.
            long evicted = Entry.evicted(owners.slot(frame), policy.evicted(frame));
            entries.setRelease(owners.entryId(frame), evicted);
            unmapped = true;
        } finally {
            if (!unmapped) {
                words.unlock(frame, FrameWords.unwritten(held)); // A failed write may have spoilt a flush's.
            }
        }
        // 4. Unbind. With the new version, no entry for this frame will equal one that a reader still has.
        words.free(frame, held);
        // 5. Free.
        scan.receive(frame);
        scan.worker().counters().increment(Counter.EVICTIONS);
        return true;
    }

    /**
     * Writes a dirty page back and leaves it resident. The lock spans the write and the cleaning, so a writer comes
     * before both, or after both and dirties the page again (WriteVersusEarlyWriteBackStress). No flush will write these
     * bytes again, so to its {@link Backing} the page counts as evicted: a sync that fails may have lost it.
     */
    boolean clean(int frame, Scan scan) {
        long held = words.tryLock(frame);
        if (held == FrameWords.REFUSED) {
            return false;
        }
        boolean written = false;
        try {
            written = FrameWords.isDirty(held) && writeBack(frame, scan);
            return written;
        } finally {
            // A failed write may have spoilt a flush's.
            words.unlock(frame, written ? FrameWords.cleaned(held) : FrameWords.unwritten(held));
        }
    }

    /**
     * Finds victims without the policy: one lap of the frame table that spares used pages, then one that spares none.
     * So neither a stalled thread, nor a poor policy, nor hits that outrun the hand can keep a fault from a frame.
     */
    void sweep(Scan scan) {
        scan.worker().counters().increment(Counter.SWEEPS);
        int count = frames.count();
        long start = sweepHand.getOpaque();
        long visited = 0;
        int wanted = scan.wanted();
        for (; visited < 2L * count && scan.wanted() > 0; visited++) {
            int frame = (int) ((start + visited) % count);
            if (visited >= count || !view.clearReferenced(frame)) {
                scan.evict(frame);
            }
        }
        scan.worker().counters().add(Counter.SWEPT_PAGES, wanted - scan.wanted());
        // Two whole laps end where they began. Starting elsewhere next time tries other pages of a failing store.
        sweepHand.setOpaque((start + (scan.wanted() > 0 ? count * 5L / 13 + 1 : visited)) % count);
    }

    private boolean writeBack(int frame, Scan scan) {
        Backing backing = space.mapping(owners.region(frame)).backing();
        Object store = backing == null ? swap : backing;
        if (scan.shouldSkip(store)) {
            return false;
        }
        Worker worker = scan.worker();
        try {
            if (backing != null) {
                backing.writeEvicted(owners.page(frame), worker.buffers().of(frame));
            } else {
                int slot = swap.write(worker.buffers().of(frame));
                swap.free(owners.slot(frame));
                owners.setSlot(frame, slot);
            }
            worker.counters().increment(Counter.WRITE_BACKS);
            scan.recordSuccess(store);
            return true;
        } catch (StoreException failure) {
            worker.counters().increment(Counter.FAILED_WRITES);
            scan.recordFailure(store, failure);
            return false;
        }
    }
}
