package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.store;

import io.pagelab.access.Accessor;
import io.pagelab.cachelib.CacheLibFamily;
import io.pagelab.config.Config;
import io.pagelab.design.Design;
import io.pagelab.design.PoolSpec;
import io.pagelab.evict.Mover;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.space.Mapping;
import java.nio.file.Path;
import java.util.Objects;

/** A page in the lower of two tiers of one frame each, under the {@code cachelib} reclaimer. One thread may move it. */
final class TieredPage {
    private static final int FRAMES = 2;
    private static final CacheLibFamily FAMILY = new CacheLibFamily();
    private static final Config TWO_TIERS =
            ConfigFile.NONE.with("cachelib.tiers", "memory:1,memory:1").of(FAMILY.keys());
    private static final PoolSpec SPEC =
            new PoolSpec(TWO_TIERS, FRAMES, TinyPool.PAGE_SIZE, null, Path.of(""), 0, 1, null);

    final TinyPool pool = TinyPool.withDesign(FRAMES, TinyPool::coldClock, design());
    final Mapping region = pool.mapAnonymous(1);
    final Accessor accessor = pool.newAccessor();

    private final Scan scan = pool.newScan();
    private final Mover mover = pool.engine().parts().evictors().mover();
    private final Frames frames = pool.engine().parts().frames();
    private final Bank top = frames.home();
    private final Bank bottom = frames.bank(1);

    TieredPage(long firstWord) {
        store(accessor, region, 0, firstWord);
        demote();
    }

    /** As a promoter does it, with duplicates on. */
    boolean promote() {
        int to = top.freeList().take(0);
        boolean moved = to != Frames.NONE && mover.promote(bottom.first(), to, true, scan.worker());
        scan.worker().drainBatches();
        return moved;
    }

    /** Does nothing unless the page is idle in the top tier, and the lower frame is free. */
    void demote() {
        if (bottom.freeList().size() > 0) {
            scan.evictChosen(top.first());
        }
        scan.worker().drainBatches();
    }

    /** Does to the free frames what a fault of another page would, and gives them back. */
    void wipeFreeFrames() {
        for (int index = 0; index < frames.bankCount(); index++) {
            Bank bank = frames.bank(index);
            int frame = bank.freeList().take(0);
            if (frame != Frames.NONE) {
                long held = frames.words().claim(frame);
                bank.bytes().zero(frame, TinyPool.PAGE_SIZE);
                frames.words().free(frame, held);
                bank.freeList().give(frame);
            }
        }
    }

    int freeFrames() {
        return frames.banks().stream()
                .mapToInt(pool.engine().parts().workers()::freeFrames)
                .sum();
    }

    private static Design design() {
        return Objects.requireNonNull(FAMILY.reclaimers().get("cachelib")).apply(SPEC);
    }
}
