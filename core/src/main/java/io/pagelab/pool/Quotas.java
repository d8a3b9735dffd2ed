package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.evict.LocalReclaim;
import io.pagelab.evict.Scan;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.quota.Account;
import io.pagelab.quota.Charges;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.worker.Worker;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Opens, changes and closes the account of a space, for a thread that excludes changes to that space. */
final class Quotas {
    /** A frame that stays locked for this long is taken to be pinned for writing. */
    private static final long LONG_LOCK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** A ring that is this many times longer than its quota is mostly gaps, which would slow every search. */
    private static final int SPARSE = 4;

    private final AccessParts pool;
    private final Frames frames;
    private final Charges charges;
    private final LocalReclaim local;

    Quotas(AccessParts pool) {
        this.pool = pool;
        this.frames = pool.frames();
        this.charges = frames.charges();
        this.local = pool.allocator().local();
    }

    /** Returns the space's account, as far within the limit as pins and stores allow. */
    Account set(Space space, int limit) {
        space.requireOpen();
        Account account = space.account();
        if (account == null) {
            account = open(space, limit);
            adoptPages(space, account);
        }
        account.setLimit(limit);
        trim(account);
        if (account.slots() / SPARSE <= limit) {
            return account;
        }
        Account dense = open(space, limit);
        retire(account, _ -> dense);
        trim(dense); // Faults found room in it before it had all the old charges.
        return dense;
    }

    /** For a new child. The frames that it shares stay charged to whoever faulted them in. */
    void inherit(Space parent, Space child) {
        Account account = parent.account();
        if (account != null) {
            open(child, account.limit());
        }
    }

    /** For a space with no region left. What outlives it goes to a space that maps it, or forking would shed charges. */
    void close(Space space) {
        Account account = space.account();
        if (account != null) {
            space.setAccount(null);
            retire(account, this::accountOfMapper);
        }
    }

    /** For a quiet pool: each charge is for a page's frames, and in the ring of one account, which counts it. */
    void audit() {
        long unclaimed = 0;
        for (int frame = 0; charges.areInUse() && frame < frames.count(); frame++) {
            int weight = charges.weightOf(frame);
            if (weight != 0 && (FrameWords.isFree(frames.words().get(frame)) || weight != frames.length(frame))) {
                throw InvariantChecker.broken("frame %d is charged as %d, but holds no such page", frame, weight);
            }
            unclaimed += weight;
        }
        for (Space space : pool.spaces().all()) {
            Account account = space.account();
            unclaimed -= account == null ? 0 : audit(account);
        }
        if (unclaimed != 0) {
            throw InvariantChecker.broken("%d frames are charged to no open space", unclaimed);
        }
    }

    private int audit(Account account) {
        int inRing = 0;
        for (int slot = 0; slot < account.slots(); slot++) {
            int frame = account.frameAt(slot);
            if (frame != Account.NO_FRAME && !charges.isChargedTo(frame, account)) {
                throw InvariantChecker.broken("frame %d is in the ring of a space that is not charged for it", frame);
            }
            inRing += frame == Account.NO_FRAME ? 0 : charges.weightOf(frame);
        }
        if (inRing != account.charged()) {
            throw InvariantChecker.broken("a space is charged for %d frames but has %d", account.charged(), inRing);
        }
        return inRing;
    }

    private Account open(Space space, int limit) {
        Account account = charges.open(limit);
        space.setAccount(account);
        return account;
    }

    private void adoptPages(Space space, Account account) {
        int count = space.mappings().isEmpty() ? 0 : frames.count();
        var patience = new Patience(LONG_LOCK_NANOS);
        for (int frame = 0; frame < count; frame++) {
            patience.reset();
            boolean patient = true;
            while (patient && isMappedIn(space, frame) && !tryAdopt(frame, space, account)) {
                patient = patience.pause();
            }
        }
    }

    private boolean tryAdopt(int frame, Space space, Account account) {
        if (!frames.words().tryPin(frame)) {
            return false;
        }
        try {
            if (isMappedIn(space, frame)) {
                charges.adopt(frame, frames.length(frame), account);
            }
            return true;
        } finally {
            frames.unpin(frame);
        }
    }

    /** Faults cannot add to an account that is over its limit, so this ends. */
    private void trim(Account account) {
        Worker worker = pool.workers().openForFreeing();
        try {
            Scan scan = pool.evictors().newScan(worker);
            boolean evicted = true;
            while (evicted && account.charged() > account.limit()) {
                evicted = local.evictOne(account, scan);
            }
        } finally {
            pool.workers().retire(worker);
        }
    }

    /** New faults no longer find the account, and those under way end within the stall limit. */
    private void retire(Account account, IntFunction<@Nullable Account> heirOfFrame) {
        Patience patience = Patience.unlimited();
        while (!charges.tryRetire(account)) {
            for (int slot = 0; slot < account.slots(); slot++) {
                int frame = account.frameAt(slot);
                if (frame != Account.NO_FRAME) {
                    charges.handOver(frame, account, heirOfFrame.apply(frame));
                }
            }
            pool.spaces().requireOpen();
            patience.pause();
        }
    }

    private @Nullable Account accountOfMapper(int frame) {
        Mapping mapper = mapperOf(frame);
        return mapper == null ? null : mapper.space().account();
    }

    private boolean isMappedIn(Space space, int frame) {
        Mapping mapper = mapperOf(frame);
        return mapper != null && mapper.space().equals(space);
    }

    /** A hint, unless the caller holds the frame. */
    private @Nullable Mapping mapperOf(int frame) {
        return FrameWords.isFree(frames.words().get(frame))
                ? null
                : pool.spaces().findMapping(frames.owners().region(frame));
    }
}
