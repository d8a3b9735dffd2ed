package io.pagelab.evict;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PoolException;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.memory.Simulator;
import io.pagelab.pressure.MinTtl;
import io.pagelab.space.Spaces;
import io.pagelab.store.Failures;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A fault that has reclaimed and still has no frame: how long it goes on, and what it says when it gives up. Any thread
 * may call any method, with its own {@link Scan}.
 */
final class Shortage {
    /** A fault reports a failing store after this many rounds. The pauses between them double, to 0.13 s in all. */
    private static final int MAX_FAILED_ROUNDS = 16;

    private static final long FIRST_RETRY_NANOS = 2000;

    /** A jam is assumed to last this many times as long as it took to find, unless a fault gets a frame meanwhile. */
    private static final int JAM_FACTOR = 10;

    private static final long LONGEST_JAM_NANOS = Duration.ofSeconds(5).toNanos();

    /** One more search for a page of {@code length} frames. Returns its frame, or {@link Frames#NONE}. */
    interface Search {
        int find(Scan scan, int length);
    }

    /** A bank in which no dirty page could be written, and until when that is believed. */
    private record Jam(Bank bank, int reserve, long until) {}

    private final Frames frames;
    private final Spaces spaces;
    private final MinTtl minTtl;
    private final FaultRules rules;
    private final BankChoice banks;
    private final FrameAllocator.Limits limits;
    private final Search search;
    private volatile @Nullable Jam jam;

    Shortage(EvictionParts parts, FaultRules rules, FrameAllocator.Limits limits, Search search) {
        this.frames = parts.frames();
        this.spaces = parts.spaces();
        this.minTtl = parts.minTtl();
        this.rules = rules;
        this.banks = new BankChoice(frames, rules);
        this.limits = limits;
        this.search = search;
    }

    /** Whether a fault has just failed because a store refused every page that it tried to evict. */
    boolean isJammed() {
        Jam known = jam;
        return known != null
                && System.nanoTime() - known.until < 0
                && known.bank.freeList().size() <= known.reserve;
    }

    /** For a fault that has a frame. It writes the shared line only if it must. */
    void forgetJam() {
        if (jam != null) {
            jam = null;
        }
    }

    /** Searches until it has a frame, or throws. */
    int persist(Scan scan, int length, long stalledNanos) {
        long start = System.nanoTime();
        var patience = new Patience(limits.stall().toNanos() - stalledNanos, Simulator.of(limits.clock()));
        int failedRounds = 0;
        while (true) {
            Scan hindered = hindered(scan);
            StoreException failure = hindered.failure();
            boolean shielded = hindered.isShutOut();
            boolean patient;
            if (shielded && limits.outwaitsMinTtl()) {
                patient = pauseUntil(patience, 0);
            } else if (failure == null) {
                patient = !shielded && pauseUntil(patience, 0);
            } else {
                failedRounds++;
                patient = failedRounds < MAX_FAILED_ROUNDS
                        && pauseUntil(patience, FIRST_RETRY_NANOS << (failedRounds + 1));
            }
            if (!patient) {
                throw failure != null ? jam(scan, failure, start) : shielded ? allProtected() : allPinned(scan, length);
            }
            int frame = search.find(scan, length);
            if (frame != Frames.NONE) {
                return frame;
            }
        }
    }

    /** The scan of a tier in which more than pins kept pages from leaving, or else {@code scan}. */
    private Scan hindered(Scan scan) {
        for (int index = 0; index < frames.bankCount(); index++) {
            Scan other = scan.in(frames.bank(index));
            if (banks.isOpenTo(scan, other.bank(), 1) && (other.failure() != null || other.isShutOut())) {
                return other;
            }
        }
        return scan;
    }

    /** Pauses at least once, and until the wait is this old. Returns false at the stall limit. */
    private boolean pauseUntil(Patience patience, long waitedNanos) {
        do {
            spaces.requireOpen();
            if (!patience.giveWay()) {
                return false;
            }
        } while (patience.waitedNanos() < waitedNanos);
        return true;
    }

    private int reserve(Scan scan) {
        return rules.reserve(scan.bank(), scan.worker());
    }

    private PoolException jam(Scan scan, StoreException cause, long searchStart) {
        long now = System.nanoTime();
        jam = new Jam(scan.bank(), reserve(scan), now + Math.min((now - searchStart) * JAM_FACTOR, LONGEST_JAM_NANOS));
        PoolException failure = Failures.isFull(cause)
                ? new OutOfFramesException("out of memory: " + cause.getMessage(), cause)
                : cause;
        scan.in(frames.home()).recordJam(failure);
        return failure;
    }

    private OutOfFramesException allProtected() {
        return new OutOfFramesException("out of memory: the working set does not fit, and the minimum time to live of "
                + minTtl.duration().toMillis() + " ms protects every page that could leave");
    }

    private OutOfFramesException allPinned(Scan scan, int length) {
        if (length > 1) {
            return new OutOfFramesException("no folio of " + length + " frames came free within "
                    + limits.stall().toMillis() + " ms: every aligned run of them has a page that is pinned or in use");
        }
        int reserve = reserve(scan);
        int count = frames.banks().stream()
                .filter(bank -> banks.isOpenTo(scan, bank, 1))
                .mapToInt(Bank::managed)
                .sum();
        return new OutOfFramesException("no frame came free within "
                + limits.stall().toMillis() + " ms: all " + count + " are pinned or in use"
                + (reserve > 0 ? ", but for a reserve of " + reserve : ""));
    }
}
