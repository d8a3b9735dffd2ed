package io.pagelab.replay.model;

import static io.pagelab.replay.model.Simulation.ACCESSES_PER_STEP;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.harness.Internals;
import io.pagelab.replay.workload.PageSequence;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The real pool, driven through its public API in virtual time. */
public final class PoolMemory implements Memory {
    private final @Nullable StoreCheck storeCheck;
    private final PagePool pool;
    private final Region region;
    private final Handle handle;
    private final long pageSize;
    private final PoolSettings settings;
    private final long accessesPerStep;
    private final IntConsumer onProgress = this::advanceClock;

    /** The pages of the present batch. */
    private int[] batchPages = new int[0];

    private long accessesBeforeBatch;

    /** The virtual time. It may lag during hits, which cannot tell the time. */
    private long accesses;

    /** Throws {@link IllegalArgumentException} if the pool refuses the settings. */
    public PoolMemory(PoolSettings settings, String policy, int pages, long frames) {
        PoolBuilder builder = Internals.confined(Simulation.builder(() -> accesses));
        settings.applyTo(builder, frames, pages);
        pool = builder.policy(policy).open();
        pageSize = pool.pageSize();
        this.settings = settings;
        region = pool.mapAnonymous(pages * pageSize);
        handle = pool.newHandle();
        storeCheck = settings.store() == null
                ? null
                : new StoreCheck(pool, region, handle, settings.store(), settings.compresses());
        accessesPerStep = settings.reclaimer().equals(PoolSettings.DEMAND) ? Long.MAX_VALUE : ACCESSES_PER_STEP;
    }

    @Override
    public void replay(int[] batch) {
        boolean anyWrites = decode(batch);
        accessesBeforeBatch = accesses;
        for (int from = 0; from < batch.length; ) {
            long untilStep = accessesPerStep - accesses % accessesPerStep;
            int to = from + (int) Math.min(batch.length - from, untilStep);
            if (anyWrites || storeCheck != null) {
                replay(batch, from, to);
            } else {
                Internals.touch(handle, region, batchPages, from, to, onProgress);
            }
            accesses = accessesBeforeBatch + to;
            if (to - from == untilStep) {
                pool.stepReclaimer();
            }
            from = to;
        }
    }

    /** Returns whether any access is a write. The loop has no branch, so that the JIT can vectorise it. */
    private boolean decode(int[] batch) {
        if (batchPages.length < batch.length) {
            batchPages = new int[batch.length];
        }
        int[] pages = batchPages;
        int all = 0;
        for (int index = 0; index < batch.length; index++) {
            pages[index] = PageSequence.page(batch[index]);
            all |= batch[index];
        }
        return PageSequence.isWrite(all);
    }

    /** Reads are put off until the next write, and then go to the pool together. */
    private void replay(int[] batch, int from, int to) {
        int firstRead = from;
        for (int index = from; index < to; index++) {
            boolean write = PageSequence.isWrite(batch[index]);
            if (write || storeCheck != null) {
                Internals.touch(handle, region, batchPages, firstRead, index, onProgress);
                firstRead = index + 1;
                advanceClock(index);
                if (storeCheck != null) {
                    storeCheck.access(batchPages[index], write);
                } else {
                    handle.putLong(region, batchPages[index] * pageSize, accesses);
                }
            }
        }
        Internals.touch(handle, region, batchPages, firstRead, to, onProgress);
    }

    private void advanceClock(int index) {
        accesses = accessesBeforeBatch + index + 1;
    }

    /** Counts from a pool whose invariants are broken would mean nothing, so this checks them first. */
    @Override
    public Counts counts() {
        pool.checkInvariants();
        Counts counts = Counts.of(pool.statistics());
        if (storeCheck != null) {
            storeCheck.finish();
        }
        return settings.restate(counts);
    }

    @Override
    public void close() {
        try (pool) {
            handle.close();
        }
    }
}
