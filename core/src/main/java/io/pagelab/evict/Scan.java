package io.pagelab.evict;

import io.pagelab.error.StoreException;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.worker.Worker;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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
    private final List<Object> failedStores = new ArrayList<>();

    private @Nullable StoreException failure;
    private long skipsLeft;
    private int priority;
    private int budget;
    private int wanted;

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
        failedStores.clear();
        failure = null;
        skipsLeft = 0;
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
    public int[] scratch() {
        return scratch;
    }

    /** Whether to pass over a dirty page of this store without trying to write it. */
    boolean shouldSkip(Object store) {
        return skipsLeft > 0 && failures(store) >= FAILURES_BEFORE_SKIPPING && skipsLeft-- > 0;
    }

    void recordFailure(Object store, StoreException cause) {
        failedStores.add(store);
        failure = cause;
        int excess = failures(store) - FAILURES_BEFORE_SKIPPING;
        if (excess >= 0) {
            skipsLeft = 1L << excess;
        }
    }

    void recordSuccess(Object store) {
        if (failure != null) {
            failedStores.removeIf(store::equals);
        }
    }

    private int failures(Object store) {
        return Collections.frequency(failedStores, store);
    }
}
