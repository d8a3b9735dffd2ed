package io.pagelab.hunt.contract;

import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.spi.Watermarks;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** What every policy must do. The subject is what puts it into a pool. */
final class PolicyContract {
    static final List<Clause<UnaryOperator<PoolBuilder>>> CLAUSES = List.of(
            new Clause<>("victims", "a policy offers a page of its pool for each fault", PolicyContract::victims),
            new Clause<>("pins", "pinned pages keep their frames, and can leave afterwards", PolicyContract::pins),
            new Clause<>("unmap", "frames that an unmap freed are tracked again", PolicyContract::unmap),
            new Clause<>("error", "victims that an error left untried are offered again", PolicyContract::error),
            new Clause<>("refusal", "a page that its store refused is offered again", PolicyContract::refusal),
            new Clause<>("last-page", "the one page that can leave is found", PolicyContract::lastPage));

    private PolicyContract() {}

    private static void victims(UnaryOperator<PoolBuilder> policy, Trial trial) {
        for (int frames : new int[] {1, 2, 7, 500}) {
            Rig.with(trial, frames, policy, rig -> {
                Region[] regions = {rig.anonymous(), rig.on(new HeapDisk())};
                SplittableRandom random = trial.random();
                for (int access = 0; access < 20_000; access++) {
                    Region region = regions[random.nextInt(2)];
                    long page = random.nextLong(random.nextLong(1, 3L * frames + 2));
                    switch (random.nextInt(3)) {
                        case 0 -> rig.read(region, page);
                        case 1 -> rig.stamp(region, page, page + 1);
                        default -> {
                            trial.step("copy from", page);
                            rig.handle().read(region, page * Rig.PAGE, new byte[8], 0, 8);
                        }
                    }
                }
                PoolStatistics counts = rig.pool().statistics();
                trial.require(
                        counts.evictions() == counts.faults() - frames,
                        counts.faults() + " faults in " + frames + " frames took " + counts.evictions() + " evictions");
                trial.require(
                        counts.fallbackEvictions() < counts.evictions(),
                        "it never found a victim, so the pool's own sweep chose all " + counts.evictions());
                preferNoSweep(rig);
            });
        }
    }

    private static void pins(UnaryOperator<PoolBuilder> policy, Trial trial) {
        Rig.with(trial, 16, policy, rig -> {
            Region region = rig.anonymous();
            List<PinnedPage> pins = rig.pin(region, IntStream.range(0, 12));
            rig.stamp(region, 100, 500);
            trial.require(rig.faultsReading(region, 0, 12) == 0, "a pinned page lost its frame");
            pins.forEach(PinnedPage::close);
            preferThatTheFirstPagesLeave(rig, region, 12, "once pinned");
            preferNoSweep(rig);
        });
    }

    private static void unmap(UnaryOperator<PoolBuilder> policy, Trial trial) {
        Rig.with(trial, 32, policy, rig -> {
            for (int round = 0; round < 20; round++) {
                try (Region region = round % 2 == 0 ? rig.anonymous() : rig.on(new HeapDisk())) {
                    rig.stamp(region, 0, 20 + 4 * round);
                    rig.requireStamps(region, 0, 20 + 4 * round);
                }
            }
            preferNoSweep(rig);
        });
    }

    private static void error(UnaryOperator<PoolBuilder> policy, Trial trial) {
        UnaryOperator<PoolBuilder> inBatches = builder -> policy.apply(builder)
                .reclaimer("kswapd")
                .watermarks(new Watermarks(1, 20, 40))
                .steppedBy(() -> 0);
        Rig.with(trial, 64, inBatches, rig -> {
            var disk = new HeapDisk();
            Region region = rig.on(disk);
            disk.beforeEachWrite(_ -> {
                throw new OutOfMemoryError("on purpose");
            });
            boolean passedOn = false;
            try {
                rig.stamp(region, 0, 64);
            } catch (OutOfMemoryError _) {
                passedOn = true;
            } finally {
                disk.heal();
            }
            trial.require(passedOn, "it swallowed an error that the store threw");
            preferThatTheFirstPagesLeave(rig, region, 20, "in a batch that an error ended");
        });
    }

    private static void refusal(UnaryOperator<PoolBuilder> policy, Trial trial) {
        Rig.with(trial, 16, policy, rig -> {
            var disk = new HeapDisk();
            Region region = rig.on(disk);
            disk.beforeEachWrite(page -> {
                if (page == 0) {
                    throw new IOException("No space left on device");
                }
            });
            try {
                rig.stamp(region, 0, 500);
            } finally {
                disk.heal();
            }
            preferThatTheFirstPagesLeave(rig, region, 1, "once refused by their store");
            preferNoSweep(rig);
        });
    }

    private static void lastPage(UnaryOperator<PoolBuilder> policy, Trial trial) {
        Rig.with(trial, 200, policy, rig -> {
            Region region = rig.anonymous();
            rig.stamp(region, 0, 200);
            List<PinnedPage> pins = rig.pin(region, IntStream.range(0, 200).filter(page -> page != 100));
            rig.stamp(region, 200, 250);
            pins.forEach(PinnedPage::close);
            preferNoSweep(rig);
        });
    }

    /** A policy may hold on to old pages through a scan, but not against pages that are in steady use. */
    private static void preferThatTheFirstPagesLeave(Rig rig, Region region, int pages, String history) {
        int resident = rig.pool().statistics().residentFrames();
        for (int round = 0; round < 30; round++) {
            rig.stamp(region, 500, 500 + resident);
        }
        rig.trial()
                .prefer(
                        rig.faultsReading(region, 0, pages) == pages,
                        "it keeps idle pages that were " + history + ", while pages in steady use are evicted");
    }

    private static void preferNoSweep(Rig rig) {
        PoolStatistics counts = rig.pool().statistics();
        rig.trial()
                .prefer(
                        counts.fallbackSweeps() == 0,
                        "at times it finds no victim: the pool's own sweep chose " + counts.fallbackEvictions() + " of "
                                + counts.evictions() + " in " + rig.pool().frames() + " frames");
    }
}
