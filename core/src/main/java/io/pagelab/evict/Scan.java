package io.pagelab.evict;

import io.pagelab.error.PoolException;
import io.pagelab.error.StoreException;
import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.pressure.MinTtl;
import io.pagelab.quota.Account;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.store.Backing;
import io.pagelab.table.Entry;
import io.pagelab.worker.Gather;
import io.pagelab.worker.Worker;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One worker's searches for victims in one bank. It is reused from pass to pass, so that reclaim allocates nothing. As a
 * {@link ReclaimPass} it takes the bank's own frame numbers; everything else takes and gives the pool's.
 */
public final class Scan implements ReclaimPass {
    /** What the minimum time to live has kept from a search. */
    public enum Protection {
        NOTHING,
        SOME_PAGES,
        ALL_GENERATIONS
    }

    /** Linux too scans in clusters of this many, however small the share. */
    private static final int MIN_BUDGET = 32;

    private static final int SCRATCH_FRAMES = 64;

    private final Evictor evictor;
    private final Policy policy;
    private final MinTtl minTtl;
    private final Bank bank;
    private final Worker worker;
    private final FrameBatch batch;
    private final Gather gather;
    private final Scan[] siblings;
    private final int[] scratch = new int[SCRATCH_FRAMES];
    private final WriteFailures failures = new WriteFailures();

    /** Null unless swap takes batches. */
    private final @Nullable Outbox outbox;

    private @Nullable Cluster cluster;
    private Protection protection = Protection.NOTHING;
    private @Nullable PoolException jam;
    private @Nullable Account confinedTo;
    private @Nullable Space payer;
    private boolean noRoomBelow;
    private int priority;
    private int budget;
    private int target;
    private int wanted;

    /** No victim is expected to have more frames than 2 to this power. */
    private int victimOrder;

    /** How many frames the last victim had. */
    private int received;

    /** Whether the freed frame goes to {@link #kept}, which spares it two atomic operations on the batch. */
    private boolean keeping;

    private int kept = Frames.NONE;

    Scan(Evictor evictor, Worker worker, Scan[] siblings) {
        this.evictor = evictor;
        this.policy = evictor.policy();
        this.minTtl = evictor.parts().minTtl();
        this.bank = evictor.bank();
        this.worker = worker;
        this.batch = worker.batch(bank);
        this.gather = worker.gather();
        this.siblings = siblings;
        this.outbox = evictor.parts().swap().batchSize() > 1 ? new Outbox(evictor, this) : null;
    }

    public Worker worker() {
        return worker;
    }

    public Bank bank() {
        return bank;
    }

    /** Where the frames that this scan frees go. */
    public FrameBatch batch() {
        return batch;
    }

    /** The same worker's scan of another bank. */
    public Scan in(Bank other) {
        return siblings[other.index()];
    }

    /**
     * Runs passes from priority {@code first} down to {@code last}, until {@code target} frames are in the worker's
     * batch. Returns how many are.
     */
    public int reclaim(int target, int first, int last) {
        begin(target);
        gather.begin();
        try {
            for (priority = first; priority >= last && wanted > 0; priority--) {
                if (priority < FIRST_PRIORITY && minTtl.protectsGenerations(policy)) {
                    protection = Protection.ALL_GENERATIONS;
                    break;
                }
                budget = Math.max(bank.sections().end() >> priority, Math.min(wanted, MIN_BUDGET));
                boolean searched = policy.reclaim(this);
                if (wanted == 0 || !searched || priority == 0) {
                    sendPostponed();
                }
                if (!searched || priority == 0) {
                    if (wanted == target) {
                        evictor.sweep(this);
                    }
                    break;
                }
            }
        } finally {
            endSearch();
        }
        return target - wanted;
    }

    /** As {@link #reclaim}, but one pass that examines {@code candidates} frames, whatever its priority, and no sweep. */
    public int reclaimAmong(int candidates, int target, int passPriority) {
        begin(target);
        priority = passPriority;
        budget = candidates;
        gather.begin();
        try {
            if (priority < FIRST_PRIORITY && minTtl.protectsGenerations(policy)) {
                protection = Protection.ALL_GENERATIONS;
            } else {
                policy.reclaim(this);
            }
        } finally {
            endSearch();
        }
        return target - wanted;
    }

    /** Runs all passes until one frame is free. Returns it, for the caller to own, or {@link Frames#NONE}. */
    public int reclaimOne() {
        keeping = true;
        try {
            reclaim(1, FIRST_PRIORITY, 0);
            int frame = kept;
            kept = Frames.NONE;
            return frame;
        } finally {
            keeping = false;
            if (kept != Frames.NONE) { // The policy threw after it had evicted.
                batch.give(kept);
                kept = Frames.NONE;
            }
        }
    }

    /** A search of one frame, which the caller chose in the policy's stead. {@link #failure} may say why it stays. */
    public boolean evictChosen(int frame) {
        begin(1);
        return evict(frame - bank.first());
    }

    /** Tries the first {@code count} of some frames, with one shootdown and heeding the minimum time to live. Returns how many came free. */
    public int evictChosen(int[] frames, int count) {
        begin(bank.count()); // No limit: some of them may be folios.
        gather.begin();
        try {
            for (int index = 0; index < count && !minTtl.protectsGenerations(policy); index++) {
                evict(frames[index] - bank.first());
            }
        } finally {
            endSearch();
        }
        return target - wanted;
    }

    /**
     * As {@link #evictChosen(int)}, if the frame is still charged to {@code account} once it is locked. The page leaves memory
     * however young it is, and whatever tiers there are. Failures add to those of the last search.
     */
    boolean evictCharged(int frame, Account account) {
        target = 1;
        wanted = 1;
        noRoomBelow = true;
        confinedTo = account;
        try {
            return evict(frame - bank.first());
        } finally {
            confinedTo = null;
        }
    }

    /** Has faults charged to {@code space}, whichever region they are in; null ends that. */
    public void chargeTo(@Nullable Space space) {
        payer = space;
    }

    /** The account for a fault in {@code mapping}, if it has one. */
    public @Nullable Account accountFor(Mapping mapping) {
        return (payer == null ? mapping.space() : payer).account();
    }

    /** Throws an anonymous page away, unless it is busy or {@code agreed}, asked under the frame's lock, says no. */
    public boolean discard(int frame, IntPredicate agreed) {
        return evictor.discard(frame, agreed, this);
    }

    /** For a caller that may fail with no search, and must not then be blamed for the last one's troubles. */
    public void forgetLastSearch() {
        begin(0);
    }

    /** The writes that failed in the last search. */
    WriteFailures failures() {
        return failures;
    }

    /** The last write that failed in the last search, if any did. */
    public @Nullable StoreException failure() {
        return failures.last();
    }

    /** Of the last search. */
    public Protection protection() {
        return protection;
    }

    /** Whether the minimum time to live kept pages from the last search, and it freed no others. */
    boolean isShutOut() {
        return protection != Protection.NOTHING && wanted == target;
    }

    /** Whether this is what a fault of this scan got because no dirty page could be written. */
    public boolean isJam(PoolException failure) {
        return failure.equals(jam);
    }

    @Override
    public int priority() {
        return priority;
    }

    @Override
    public int budget() {
        return budget;
    }

    /** In victims, of which none may be too many: a policy takes a refused one for busy, and files it as warm. */
    @Override
    public int wanted() {
        return ((wanted - 1) >> victimOrder) + 1;
    }

    int framesWanted() {
        return wanted;
    }

    @Override
    public boolean evict(int frame) {
        received = 1; // A victim that waits for a batch is received later.
        if (wanted == 0 || !evictor.evict(inPool(frame), this)) {
            return false;
        }
        wanted = Math.max(0, wanted - received);
        return true;
    }

    @Override
    public boolean writeBack(int frame) {
        return evictor.clean(inPool(frame), this);
    }

    @Override
    public int[] scratch() {
        return scratch;
    }

    /** Takes a frame that this scan has freed. */
    void receive(int frame) {
        received = bank.freeList().length(frame);
        if (keeping) {
            gather.flush();
            bank.freeList().trim(frame);
            kept = frame;
        } else if (gather.isOn()) {
            gather.free(frame);
        } else {
            batch.give(frame);
        }
    }

    /** As {@link Cluster#tryWrite}, if the store gains by it and has not been failing. */
    boolean tryWriteWithNeighbours(int frame, @Nullable Backing backing) {
        EvictionParts parts = evictor.parts();
        if (parts.joinedWrites() == 1
                || failure() != null
                || !(backing == null ? parts.swap().joins() : backing.joins())) {
            return false;
        }
        if (cluster == null) {
            cluster = new Cluster(parts, worker);
        }
        return cluster.tryWrite(frame, backing);
    }

    /** Whether the write of an anonymous page may wait for others. Makes room for it, if so. */
    boolean canPostpone(int frame) {
        if (outbox == null || target <= 1 || worker.buffers().needsPadding(frame) || isFolio(frame)) {
            return false;
        }
        if (outbox.isFull()) {
            sendPostponed();
        }
        return outbox.isOpen();
    }

    void postpone(int frame, long held, long evicted) {
        Objects.requireNonNull(outbox).add(frame, held, Entry.shadow(evicted));
    }

    void sendPostponed() {
        if (outbox != null) {
            wanted += outbox.send();
        }
    }

    /** One failed search below is enough, or a search above would repeat it for each victim. Folios stay on top. */
    boolean mayDemote(int frame) {
        return !noRoomBelow && !isFolio(frame);
    }

    void recordNoRoomBelow() {
        noRoomBelow = true;
    }

    /** Whether the page in a frame that this search has locked must stay after all. */
    boolean spares(int frame) {
        if (confinedTo != null) {
            return !evictor.parts().frames().charges().isChargedTo(frame, confinedTo);
        }
        if (!minTtl.protectsPage(frame)) {
            return false;
        }
        protection = Protection.SOME_PAGES;
        return true;
    }

    void recordJam(PoolException failure) {
        jam = failure;
    }

    private void begin(int target) {
        failures.clear();
        protection = Protection.NOTHING;
        noRoomBelow = false;
        this.target = target;
        wanted = target;
        victimOrder = target > 1 ? Integer.numberOfTrailingZeros(bank.freeList().longestPage()) : 0;
    }

    private boolean isFolio(int frame) {
        return bank.freeList().length(frame) > 1;
    }

    private void endSearch() {
        try {
            sendPostponed();
        } finally {
            gather.end();
        }
    }

    private int inPool(int frame) {
        if (frame < 0 || frame >= bank.count()) {
            throw new IndexOutOfBoundsException(
                    "the policy named frame " + frame + ", but its frames are 0 to " + (bank.count() - 1));
        }
        return bank.first() + frame;
    }
}
