package io.pagelab.evict;

import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Simulator;
import io.pagelab.share.Mappers;
import io.pagelab.space.Spaces;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.store.Backing;
import io.pagelab.store.Swap;
import io.pagelab.table.Entry;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Empties single frames of one bank, and takes the pool's numbers for them. It never waits for one. Any thread may call
 * any method, with its own {@link Scan}.
 */
public final class Evictor {
    private final EvictionParts parts;
    private final Bank bank;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Spaces spaces;
    private final Mappers mappers;
    private final Swap swap;
    private final Policy policy;
    private final PolicyHost view;
    private final @Nullable Simulator simulator;
    private final AtomicLong sweepHand = new AtomicLong();

    /** Plain, because it is set before the pool is shared. */
    private @Nullable ToIntFunction<Scan> frameBelow;

    Evictor(EvictionParts parts, Bank bank) {
        this.parts = parts;
        this.bank = bank;
        this.words = parts.frames().words();
        this.owners = parts.frames().owners();
        this.spaces = parts.spaces();
        this.mappers = parts.mappers();
        this.swap = parts.swap();
        this.policy = parts.policies().of(bank);
        this.view = parts.policies().viewOf(bank);
        this.simulator = parts.policies().viewOf(bank).simulator();
    }

    /**
     * Has victims move down a tier instead of leaving memory. Call it while the pool is being put together.
     *
     * @param frameBelow gives a free frame of a lower bank, or {@link Frames#NONE}; it runs with the victim locked
     */
    public void demoteTo(ToIntFunction<Scan> frameBelow) {
        this.frameBelow = frameBelow;
    }

    EvictionParts parts() {
        return parts;
    }

    Bank bank() {
        return bank;
    }

    Policy policy() {
        return policy;
    }

    /** Frees {@code frame} and hands it to the scan, unless it is busy or protected or its store does not take its page. */
    boolean evict(int frame, Scan scan) {
        if (simulator != null) {
            simulator.evict();
        }
        // 1. Lock. From here on nobody writes or pins the page. Reads go on until it is unmapped.
        long held = words.tryLock(frame);
        if (held == FrameWords.REFUSED) {
            return false;
        }
        if (frameBelow != null && scan.mayDemote(frame) && demote(frameBelow, frame, held, scan)) {
            return true;
        }
        long evicted;
        boolean leaving = false;
        try {
            if (scan.spares(frame)) {
                return false;
            }
            // 2. Write back, now or with others.
            if (FrameWords.isDirty(held)) {
                Backing backing = backingOf(frame);
                if (scan.failures().shouldSkip(backing == null ? swap : backing)) {
                    return false;
                }
                if (backing == null && scan.canPostpone(frame)) {
                    scan.postpone(frame, held, evictedEntry(frame));
                    leaving = true;
                    return true;
                }
                if (!writeBack(frame, backing, scan)) {
                    return false;
                }
            }
            mappers.prepareToEvict(frame, owners.slot(frame));
            evicted = evictedEntry(frame);
            leaving = true;
        } finally {
            if (!leaving) {
                words.unlock(frame, FrameWords.unwritten(held)); // A failed write may have spoilt a flush's.
            }
        }
        finish(frame, held, evicted, scan);
        return true;
    }

    /** The end of an eviction, for the holder of the lock, once the page is safe and the policy knows. */
    void finish(int frame, long held, long evicted, Scan scan) {
        // 3. Unmap everywhere, while the lock still proves that the entries are this frame's.
        mappers.evict(frame, evicted, scan.worker().gather());
        // 4. Unbind. With the new version, no entry for this frame will equal one that a reader still has.
        words.free(frame, held);
        // 5. Free, after the shootdown if there is one.
        scan.worker().counters().add(Counter.EVICTIONS, bank.freeList().length(frame));
        scan.receive(frame);
    }

    /**
     * Throws an anonymous page away, so that it reads as zeros, if {@code agreed} says so once it is locked. A
     * shared frame stays: what is known of its owner says nothing of its other mappers.
     */
    boolean discard(int frame, IntPredicate agreed, Scan scan) {
        long held = words.tryLock(frame);
        if (held == FrameWords.REFUSED) {
            return false;
        }
        boolean leaving = false;
        try {
            if (mappers.isShared(frame) || !agreed.test(frame)) {
                return false;
            }
            policy.unmapped(frame - bank.first());
            leaving = true;
        } finally {
            if (!leaving) {
                words.unlock(frame, held);
            }
        }
        swap.free(owners.slot(frame));
        finish(frame, held, Entry.evicted(Swap.NO_SLOT, Policy.NO_SHADOW), scan);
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
            if (FrameWords.isDirty(held)) {
                Backing backing = backingOf(frame);
                written = !scan.failures().shouldSkip(backing == null ? swap : backing)
                        && writeBack(frame, backing, scan);
            }
            return written;
        } finally {
            // A failed write may have spoilt a flush's.
            words.unlock(frame, written ? FrameWords.cleaned(held) : FrameWords.unwritten(held));
        }
    }

    /**
     * Finds victims without the policy: one lap of the bank that spares used pages, then one that spares none.
     * So neither a stalled thread, nor a poor policy, nor hits that outrun the hand can keep a fault from a frame.
     */
    void sweep(Scan scan) {
        scan.worker().counters().increment(Counter.SWEEPS);
        int count = bank.sections().end();
        long start = sweepHand.getOpaque();
        long visited = 0;
        int wanted = scan.framesWanted();
        for (; visited < 2L * count && scan.wanted() > 0; visited++) {
            int frame = (int) ((start + visited) % count);
            if (visited >= count || !view.clearReferenced(frame)) {
                scan.evict(frame);
            }
        }
        scan.sendPostponed();
        scan.worker().counters().add(Counter.SWEPT_PAGES, wanted - scan.framesWanted());
        // Two whole laps end where they began. Starting elsewhere next time tries other pages of a failing store.
        sweepHand.setOpaque((start + (scan.wanted() > 0 ? count * 5L / 13 + 1 : visited)) % count);
    }

    /** Keeps the lock only if it returns false. */
    private boolean demote(ToIntFunction<Scan> below, int frame, long held, Scan scan) {
        int to;
        try {
            to = below.applyAsInt(scan);
        } catch (RuntimeException | Error failure) {
            words.unlock(frame, held);
            throw failure;
        }
        if (to == Frames.NONE) {
            scan.recordNoRoomBelow();
            return false;
        }
        parts.mover().switchOver(frame, held, to, scan.worker());
        scan.receive(frame);
        scan.worker().counters().increment(Counter.DEMOTIONS);
        return true;
    }

    private long evictedEntry(int frame) {
        return Entry.evicted(owners.slot(frame), policy.evicted(frame - bank.first()));
    }

    private @Nullable Backing backingOf(int frame) {
        return spaces.mapping(owners.region(frame)).backing();
    }

    private boolean writeBack(int frame, @Nullable Backing backing, Scan scan) {
        if (scan.tryWriteWithNeighbours(frame, backing)) {
            return true;
        }
        Object store = backing == null ? swap : backing;
        Worker worker = scan.worker();
        try {
            if (backing != null) {
                backing.writeEvicted(owners.page(frame), worker.buffers().of(frame));
            } else {
                int slot = swap.write(worker.buffers().asSlot(frame));
                swap.free(owners.slot(frame));
                owners.setSlot(frame, slot);
            }
            worker.counters().add(Counter.WRITE_BACKS, bank.freeList().length(frame));
            scan.failures().recordSuccess(store);
            return true;
        } catch (StoreException failure) {
            worker.counters().increment(Counter.FAILED_WRITES);
            scan.failures().recordFailure(store, failure);
            return false;
        }
    }
}
