package io.pagelab.evict;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.QuotaException;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.monitor.Monitor;
import io.pagelab.monitor.Span;
import io.pagelab.quota.Account;
import io.pagelab.quota.Charges;
import io.pagelab.space.Mapping;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.store.Failures;
import io.pagelab.store.Swap;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import io.pagelab.worker.Worker;
import java.time.Duration;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds a frame for a fault: in the thread's batch, on the free list above the reserve, or by direct reclaim. Any
 * thread may call any method, with its own {@link Scan} of the home bank.
 */
public final class FrameAllocator {
    /**
     * How long a fault may go without a frame.
     *
     * @param outwaitsMinTtl whether it waits for protected pages to age, rather than run out of memory at once
     */
    public record Limits(Duration stall, boolean outwaitsMinTtl, LongSupplier clock) {}

    private final Frames frames;
    private final Swap swap;
    private final BatchCollector collector;
    private final FaultRules rules;
    private final FolioSource folios;
    private final Limits limits;
    private final Charges charges;
    private final LocalReclaim local;
    private final ToIntFunction<Scan> takeFree = this::takeFree;
    private final BankChoice banks;
    private final Shortage shortage;
    private final Monitor monitor;

    public FrameAllocator(
            EvictionParts parts, BatchCollector collector, FaultRules rules, FolioSource folios, Limits limits) {
        this.frames = parts.frames();
        this.swap = parts.swap();
        this.collector = collector;
        this.rules = rules;
        this.folios = folios;
        this.limits = limits;
        this.charges = frames.charges();
        this.local = new LocalReclaim(parts, rules, limits.stall());
        this.banks = new BankChoice(frames, rules);
        this.shortage = new Shortage(parts, rules, limits, this::reclaimOrShrinkSwap);
        this.monitor = parts.monitor();
    }

    /**
     * Returns a free frame, or the head of a free folio, for a page of {@code mapping}, which the caller now owns.
     *
     * @throws StoreException if every page that it tried to evict was refused by its store; see {@link Scan#isJam}
     * @throws QuotaException if the space is at its quota, and none of its own pages could leave
     * @throws OutOfFramesException if none could leave within the stall limit, or swap is full
     */
    public int allocate(Mapping mapping, Scan home) {
        return charges.areInUse()
                ? charge(local.reserve(mapping, home), mapping, home, true)
                : allocateUncharged(mapping, home);
    }

    /** As {@link #allocate}, for a page that brings its charge with it. */
    public int allocateUncharged(Mapping mapping, Scan home) {
        Scan scan = banks.place(mapping, home);
        int frame = takeFree(scan, mapping.framesPerPage());
        if (frame == Frames.NONE) {
            frame = stall(scan, mapping.framesPerPage());
        }
        shortage.forgetJam();
        return frame;
    }

    /** As {@link #allocate}, but returns {@link Frames#NONE} rather than reclaim or wait. */
    public int allocateIfFree(Mapping mapping, Scan home) {
        Account account = home.accountFor(mapping);
        boolean withinQuota = account == null || account.tryReserve(mapping.framesPerPage());
        return withinQuota ? charge(account, mapping, home, false) : Frames.NONE;
    }

    /** For a frame from {@link #allocate} that was not needed. */
    public void giveBack(int frame, Worker worker) {
        charges.release(frame);
        worker.give(frame);
    }

    public LocalReclaim local() {
        return local;
    }

    /** See {@link Shortage#isJammed}. */
    public boolean isJammed() {
        return shortage.isJammed();
    }

    /** Finds the frame for which the caller has reserved room in {@code account}, if there is one. */
    private int charge(@Nullable Account account, Mapping mapping, Scan home, boolean mayStall) {
        int frame = Frames.NONE;
        try {
            frame = mayStall
                    ? allocateUncharged(mapping, home)
                    : takeFree(banks.place(mapping, home), mapping.framesPerPage());
            return frame;
        } finally {
            if (account != null && frame == Frames.NONE) {
                account.cancel(mapping.framesPerPage());
            } else if (account != null) {
                charges.bind(frame, mapping.framesPerPage(), account);
            }
        }
    }

    private int takeFree(Scan scan, int length) {
        return length == 1 ? takeFree(scan) : takeFreeFolio(scan, length);
    }

    private int takeFreeFolio(Scan scan, int length) {
        boolean wake =
                rules.shouldWake(scan.bank(), Math.max(0, scan.bank().freeList().size() - length + 1));
        int head = folios.takeFree(scan, length, reserve(scan));
        if (wake) {
            rules.wake(scan.bank());
        }
        return head;
    }

    private int takeFree(Scan scan) {
        FrameBatch batch = scan.batch();
        int frame = batch.take();
        if (frame != Frames.NONE) {
            return frame;
        }
        // Ask before a frame is in hand, which a throw would leak. Wake after, so that the reclaimer sees it gone.
        int free = scan.bank().freeList().size();
        boolean wake = rules.shouldWake(scan.bank(), free);
        int reserve = reserve(scan);
        frame = free > reserve ? batch.refill(reserve) : Frames.NONE;
        if (frame != Frames.NONE) {
            scan.worker().counters().increment(Counter.BATCH_REFILLS);
        }
        if (wake) {
            rules.wake(scan.bank());
        }
        return frame;
    }

    private int stall(Scan scan, int length) {
        Counters counters = scan.worker().counters();
        counters.increment(Counter.DIRECT_RECLAIMS);
        long start = limits.clock().getAsLong();
        Span.DirectReclaim span = monitor.beginDirectReclaim();
        int frame = Frames.NONE;
        try {
            frame = length == 1 ? rules.awaitFrame(scan, takeFree) : Frames.NONE; // No daemon makes runs.
            if (frame == Frames.NONE) {
                frame = reclaimOrShrinkSwap(scan, length);
            }
            if (frame == Frames.NONE) {
                frame = shortage.persist(scan, length, limits.clock().getAsLong() - start);
            }
            return frame;
        } finally {
            counters.add(Counter.STALL_NANOS, limits.clock().getAsLong() - start);
            if (span != null) {
                span.finish(length, frame != Frames.NONE);
            }
        }
    }

    /** When no page can leave, a compressor may still have frames to give. A failing store is not troubled for them. */
    private int reclaimOrShrinkSwap(Scan scan, int length) {
        int frame = reclaimAnywhere(scan, length);
        StoreException failure = scan.failure();
        int rounds = failure == null || Failures.isFull(failure) ? scan.bank().count() : 0;
        if (frame == Frames.NONE && length > 1) {
            return shrinkSwapForFolio(scan, length, rounds);
        }
        while (frame == Frames.NONE && rounds-- > 0 && shrinkSwap(scan)) {
            frame = takeFree(scan);
        }
        return frame;
    }

    /** A frame seldom completes a run, so this could write out the whole compressor, however long that takes. */
    private int shrinkSwapForFolio(Scan scan, int length, int rounds) {
        long start = limits.clock().getAsLong();
        for (int round = 0; round < rounds && shrinkSwap(scan); round++) {
            int head = reclaimDirectly(scan, length);
            if (head != Frames.NONE
                    || limits.clock().getAsLong() - start >= limits.stall().toNanos()) {
                return head;
            }
        }
        return Frames.NONE;
    }

    /** A refusal counts as one of the search's, so that it is retried, and reads can go past the frames. */
    private boolean shrinkSwap(Scan scan) {
        try {
            return swap.shrink();
        } catch (StoreException failure) {
            scan.worker().counters().increment(Counter.FAILED_WRITES);
            scan.failures().recordFailure(swap, failure);
            return false;
        }
    }

    /** In the scan's own bank, and failing that in the other tiers. */
    private int reclaimAnywhere(Scan scan, int length) {
        int frame = reclaimDirectly(scan, length);
        for (int index = 0; frame == Frames.NONE && index < frames.bankCount(); index++) {
            Bank other = frames.bank(index);
            if (index != scan.bank().index() && banks.isOpenTo(scan, other, length)) {
                frame = takeFree(scan.in(other), length);
                frame = frame != Frames.NONE ? frame : reclaimDirectly(scan.in(other), length);
            }
        }
        return frame;
    }

    private int reclaimDirectly(Scan scan, int length) {
        if (length > 1) {
            return reportSuccess(scan, folios.makeRoom(scan, length, reserve(scan)));
        }
        repayReserve(scan);
        int frame = rules.directTarget() == 1 ? reclaimOne(scan) : reclaimSeveral(scan);
        if (frame == Frames.NONE) {
            collector.collect();
            frame = takeFree(scan);
        }
        return frame != Frames.NONE ? frame : rules.takeLastResort(scan.bank());
    }

    /** A compressor draws on the reserve to free frames. If faults kept all that it frees, it would run dry. */
    private void repayReserve(Scan scan) {
        int reserve = reserve(scan);
        for (int round = 0; round < reserve && scan.bank().freeList().size() < reserve; round++) {
            if (scan.reclaim(rules.directTarget(), ReclaimPass.FIRST_PRIORITY, 0) == 0) {
                return;
            }
            scan.batch().drain();
        }
    }

    private int reclaimOne(Scan scan) {
        int frame = reportSuccess(scan, scan.reclaimOne());
        if (frame != Frames.NONE) {
            collector.evictedOne(scan.worker().counters().get(Counter.DIRECT_RECLAIMS));
        }
        return frame;
    }

    /** Returns {@code frame}. If it is one, a reclaimer that had given up may try again. */
    private int reportSuccess(Scan scan, int frame) {
        if (frame != Frames.NONE) {
            try {
                rules.directReclaimSucceeded();
            } catch (RuntimeException | Error failure) {
                scan.batch().give(frame);
                throw failure;
            }
        }
        return frame;
    }

    private int reclaimSeveral(Scan scan) {
        int freed = scan.reclaim(rules.directTarget(), ReclaimPass.FIRST_PRIORITY, 0);
        if (freed > 0) {
            rules.directReclaimSucceeded(); // Before a frame is in hand, which a throw would leak.
        }
        int frame = scan.batch().take();
        collector.evicted(freed);
        return frame;
    }

    private int reserve(Scan scan) {
        return rules.reserve(scan.bank(), scan.worker());
    }
}
