package io.pagelab.evict;

import io.pagelab.error.StoreException;
import io.pagelab.frame.Frames;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.worker.Worker;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One worker's searches for victims. It is reused from pass to pass, so that reclaim allocates nothing. */
public final class Scan implements ReclaimPass {
    /**
     * After this many failures, a store is tried for ever fewer of its dirty pages: one in 2, in 4, in 8. So a dead store
     * costs few writes, and one that refuses only some pages, like a sparse file on a full disk, is still got past.
     */
    private static final int FAILURES_BEFORE_SKIPPING = 8;

    /** Linux too scans in clusters of this many, however small the share. */
    private static final int MIN_BUDGET = 32;

    private static final int SCRATCH_FRAMES = 64;

    private final Evictor evictor;
    private final Policy policy;
    private final int frames;
    private final Worker worker;
    private final int[] scratch = new int[SCRATCH_FRAMES];
    private final Map<Object, Failures> failedStores = new HashMap<>();

    private @Nullable StoreException failure;
    private int priority;
    private int budget;
    private int wanted;

    /** Whether the freed frame goes to {@link #kept}, which spares it two atomic operations on the batch. */
    private boolean keeping;

    private int kept = Frames.NONE;

    Scan(Evictor evictor, Policy policy, int frames, Worker worker) {
        this.evictor = evictor;
        this.policy = policy;
        this.frames = frames;
        this.worker = worker;
    }

    public Worker worker() {
        return worker;
    }

    /**
     * Runs passes from priority {@code first} down to {@code last}, until {@code target} frames are in the worker's
     * batch. Returns how many are.
     */
    public int reclaim(int target, int first, int last) {
        if (failure != null) {
            failedStores.clear();
            failure = null;
        }
        wanted = target;
        for (priority = first; priority >= last && wanted > 0; priority--) {
            budget = Math.max(frames >> priority, Math.min(wanted, MIN_BUDGET));
            boolean searched = policy.reclaim(this);
            if (!searched || priority == 0) {
                if (wanted == target) {
                    evictor.sweep(this);
                }
                break;
            }
        }
        return target - wanted;
    }

    /** Runs all passes until one frame is free. Returns it, for the caller to own, or {@link Frames#NONE}. */
    int reclaimOne() {
        keeping = true;
        try {
            reclaim(1, FIRST_PRIORITY, 0);
            int frame = kept;
            kept = Frames.NONE;
            return frame;
        } finally {
            keeping = false;
            if (kept != Frames.NONE) { // The policy threw after it had evicted.
                worker.batch().give(kept);
                kept = Frames.NONE;
            }
        }
    }

    /** Takes a frame that this scan has freed. */
    void receive(int frame) {
        if (keeping) {
            kept = frame;
        } else {
            worker.batch().give(frame);
        }
    }

    /** The last write that failed in the last {@link #reclaim}, if any did. */
    public @Nullable StoreException failure() {
        return failure;
    }

    @Override
    public int priority() {
        return priority;
    }

    @Override
    public int budget() {
        return budget;
    }

    @Override
    public int wanted() {
        return wanted;
    }

    @Override
    public boolean evict(int frame) {
        if (wanted == 0 || !evictor.evict(frame, this)) {
            return false;
        }
        wanted--;
        return true;
    }

    @Override
    public boolean writeBack(int frame) {
        return evictor.clean(frame, this);
    }

    @Override
    public int[] scratch() {
        return scratch;
    }

    /** Whether to pass over a dirty page of this store without trying to write it. */
    boolean shouldSkip(Object store) {
        Failures failures = failure == null ? null : failedStores.get(store);
        return failures != null && failures.skipsLeft-- > 0;
    }

    void recordFailure(Object store, StoreException cause) {
        failure = cause;
        Failures failures = failedStores.computeIfAbsent(store, _ -> new Failures());
        int excess = ++failures.count - FAILURES_BEFORE_SKIPPING;
        failures.skipsLeft = excess < 0 ? 0 : 1L << excess;
    }

    void recordSuccess(Object store) {
        if (failure != null) {
            failedStores.remove(store);
        }
    }

    private static final class Failures {
        int count;
        long skipsLeft;
    }
}
