package io.pagelab.replay.model;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.spi.Watermarks;
import org.jspecify.annotations.Nullable;

/** The real pool, driven through its public API in virtual time. */
public final class PoolMemory implements Memory {
    /** No count depends on the size of a page, so the smallest saves memory. */
    private static final int PAGE_SIZE = 64;

    private static final long NANOS_PER_ACCESS = 1_000;

    /** The delay of a background thread. A reclaimer that ran after every access would never let a fault stall. */
    private static final int ACCESSES_PER_STEP = 64;

    /** Far more than a handle keeps in its own batch of free frames. */
    private static final int SPARE_FRAMES = 4096;

    private static final Watermarks LOWEST_WATERMARKS = new Watermarks(1, 2, 3);

    private final @Nullable StoreCheck storeCheck;
    private final PagePool pool;
    private final Region region;
    private final Handle handle;
    private long accesses;

    /** Throws {@link IllegalArgumentException} if the pool refuses the settings. */
    public PoolMemory(PoolSettings settings, String policy, int pages, long frames) {
        var builder =
                PagePool.builder().pageSize(PAGE_SIZE).policy(policy).steppedBy(() -> accesses * NANOS_PER_ACCESS);
        settings.applyTo(builder);
        Watermarks watermarks = settings.watermarksFor(frames);
        // Where every page fits above the watermarks nothing is ever evicted, and a smaller such pool counts the same.
        int enough = pages + SPARE_FRAMES;
        boolean roomy = frames - (watermarks == null ? 0 : watermarks.high()) > enough;
        builder.frames(roomy ? enough : Math.clamp(frames, 1, Integer.MAX_VALUE));
        if (watermarks != null) {
            builder.watermarks(roomy ? LOWEST_WATERMARKS : watermarks);
        }
        pool = builder.open();
        region = pool.mapAnonymous((long) pages * PAGE_SIZE);
        handle = pool.newHandle();
        storeCheck = settings.store() == null ? null : new StoreCheck(pool, region, handle, settings.store());
    }

    @Override
    public void replay(int[] batch) {
        for (int access : batch) {
            long offset = (long) PageSequence.page(access) * PAGE_SIZE;
            accesses++;
            if (storeCheck != null) {
                storeCheck.access(PageSequence.page(access), PageSequence.isWrite(access));
            } else if (PageSequence.isWrite(access)) {
                handle.putLong(region, offset, accesses);
            } else {
                handle.getLong(region, offset);
            }
            if (accesses % ACCESSES_PER_STEP == 0) {
                pool.stepReclaimer();
            }
        }
    }

    /** Counts from a pool whose invariants are broken would mean nothing, so this checks them first. */
    @Override
    public Counts counts() {
        pool.checkInvariants();
        Counts counts = Counts.of(pool.statistics());
        if (storeCheck != null) {
            storeCheck.finish();
        }
        return counts;
    }

    @Override
    public void close() {
        try (pool) {
            handle.close();
        }
    }
}
