package io.pagelab.evict;

import io.pagelab.error.PoolException;
import io.pagelab.error.QuotaException;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.quota.Account;
import io.pagelab.space.Mapping;
import io.pagelab.store.Failures;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Counters;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Local replacement: a space at its quota makes room among its own pages, by a clock over its account's ring. The pool's
 * policy hears of each eviction, but has no say. Any thread may call any method, with its own scan of the home bank.
 */
public final class LocalReclaim {
    /** Two spare a page that is in use. The last spares none, since hits can outrun the hand. */
    private static final int LAPS = 3;

    /** A fault reports a failing store after this many searches. */
    private static final int MAX_FAILED_SEARCHES = 3;

    private final EvictionParts parts;
    private final Frames frames;
    private final FaultRules rules;
    private final Duration stallLimit;

    LocalReclaim(EvictionParts parts, FaultRules rules, Duration stallLimit) {
        this.parts = parts;
        this.frames = parts.frames();
        this.rules = rules;
        this.stallLimit = stallLimit;
    }

    /** Evicts one page of the account's, and returns whether any could leave. It never waits. */
    public boolean evictOne(Account account, Scan home) {
        for (int index = 0; index < frames.bankCount(); index++) {
            home.in(frames.bank(index)).failures().clear();
        }
        Counters counters = home.worker().counters();
        long evictions = counters.get(Counter.EVICTIONS);
        long slots = account.slots();
        for (long visit = 0; visit < LAPS * slots; visit++) {
            int frame = account.advance();
            if (frame != Account.NO_FRAME && tryEvict(frame, visit < (LAPS - 1) * slots, account, home)) {
                counters.add(Counter.QUOTA_EVICTIONS, counters.get(Counter.EVICTIONS) - evictions);
                return true;
            }
        }
        return false;
    }

    /**
     * Reserves room for one page of {@code mapping}, and returns the account that has it, or null if none is to pay. It
     * goes round again at once only if another fault took the room that it made, and that too ends at the stall limit.
     */
    @Nullable
    Account reserve(Mapping mapping, Scan home) {
        int length = mapping.framesPerPage();
        Patience patience = null;
        int failedSearches = 0;
        int evictions = 0;
        long outrunSince = 0;
        boolean madeRoom = false;
        while (true) {
            Account account = home.accountFor(mapping);
            if (account == null || account.tryReserve(length)) {
                return account;
            }
            if (length > account.limit()) {
                throw new QuotaException("a page of " + mapping + " takes " + length + " frames, but the quota of its"
                        + " address space is " + account.limit());
            }
            if (madeRoom && evictions > length + 1) {
                requireTimeLeft(account, length, outrunSince);
            }
            madeRoom = evictOne(account, home);
            if (madeRoom) {
                passOnIfShort(home);
                if (++evictions == length + 1) {
                    outrunSince = System.nanoTime();
                }
                continue;
            }
            parts.spaces().requireOpen();
            StoreException failure = failure(home);
            if (failure != null && ++failedSearches == MAX_FAILED_SEARCHES) {
                throw jam(account, failure, home);
            }
            patience = patience == null ? new Patience(stallLimit.toNanos()) : patience;
            if (!patience.giveWay()) {
                throw new QuotaException(atQuota(account) + "none came free within " + stallLimit.toMillis()
                        + " ms: they are pinned or in use");
            }
        }
    }

    /** For a fault that has evicted more pages than it needs frames. Smaller faults can outrun a folio for good. */
    private void requireTimeLeft(Account account, int length, long since) {
        parts.spaces().requireOpen();
        if (System.nanoTime() - since > stallLimit.toNanos()) {
            throw new QuotaException(
                    atQuota(account) + "for " + stallLimit.toMillis() + " ms other faults took the room"
                            + " that was made for a page of " + length + (length == 1 ? " frame" : " frames"));
        }
    }

    /** A compressor draws on the free list. Faults that lived off their victims would never see it run dry. */
    private void passOnIfShort(Scan home) {
        if (rules.shouldWake(home.bank(), home.bank().freeList().size())) {
            home.batch().drain();
        }
    }

    private boolean tryEvict(int frame, boolean sparesUsed, Account account, Scan home) {
        Bank bank = frames.bankOf(frame);
        boolean spared = sparesUsed && parts.policies().viewOf(bank).clearReferenced(frame - bank.first());
        return !spared && home.in(bank).evictCharged(frame, account);
    }

    private @Nullable StoreException failure(Scan home) {
        StoreException failure = null;
        for (int index = 0; failure == null && index < frames.bankCount(); index++) {
            failure = home.in(frames.bank(index)).failure();
        }
        return failure;
    }

    /** As a jam, so that a read goes past the frames and only a write or a pin fails. */
    private static PoolException jam(Account account, StoreException cause, Scan home) {
        PoolException failure =
                Failures.isFull(cause) ? new QuotaException(atQuota(account) + cause.getMessage(), cause) : cause;
        home.recordJam(failure);
        return failure;
    }

    private static String atQuota(Account account) {
        return "the address space is at its quota of " + account.limit() + " frames, and ";
    }
}
