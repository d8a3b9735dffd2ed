package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole design under steady load, and under threads. */
class LoadTest {
    private static final int ACCESSES_PER_STEP = 64;
    private static final int THREADS = 4;
    private static final int PAGES = 400;

    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void underASteadyLoadFaultsFindFramesAndHotPagesMoveUp(String policy) {
        var rig = new Rig(pools, cachelib(8000).policy(policy));
        var random = new SplittableRandom(1);
        for (int step = 0; step < 2000; step++) {
            for (int i = 0; i < ACCESSES_PER_STEP; i++) {
                rig.handle.getLong(rig.region, random.nextLong(random.nextLong(1, 50_000)) * PAGE);
            }
            rig.after(Duration.ofNanos(ACCESSES_PER_STEP * 1000));
        }
        PoolStatistics statistics = rig.statistics();
        assertThat(statistics.faults()).isGreaterThan(statistics.accesses() / 2);
        assertThat(statistics.directReclaims()).isLessThan(statistics.faults() / 100);
        assertThat(statistics.promotions()).isGreaterThan(statistics.lowerTierHits() / 20);
    }

    @Test
    void itsThreadsEvictAndPromoteUnpromptedAndThenSleep() throws InterruptedException {
        PagePool pool = pools.open(cachelib(2000, "evictorThreads=2"));
        Region region = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 980);
        while (pool.statistics().demotions() == 0) {
            Thread.sleep(1);
        }
        while (pool.statistics().promotions() == 0) {
            handle.getLong(region, 0);
            Thread.sleep(1);
        }
        assertThat(pool.statistics().directReclaims()).isZero();
        Map<String, Long> before;
        do {
            before = pool.statistics().reclaimerCounters();
            Thread.sleep(100);
        } while (!pool.statistics().reclaimerCounters().equals(before));
        assertThat(before).containsEntry("evictor.failures", 0L).containsEntry("promoter.failures", 0L);
    }

    @ParameterizedTest
    @CsvSource({"cachelib-lru, 0", "cachelib-2q, 0", "mglru, 60"})
    @Tag("slow")
    void noByteIsWrongOnThreeTiersWithDuplicates(String policy, int allocationWatermark, @TempDir Path folder)
            throws IOException {
        PoolBuilder builder =
                busy(Model.FRAMES, "tiers=memory:1,memory:1,file:2", "maxAcAllocationWatermark=" + allocationWatermark);
        PoolStatistics statistics = Model.check(pools, builder.policy(policy), folder);
        assertMovedWithoutFailure(statistics);
    }

    /** Each thread owns a word in every page, and the others keep their stamps. */
    @ParameterizedTest
    @ValueSource(strings = {"file", "memory"})
    @Tag("slow")
    void smallClassesKeepTheirBytesUnderThreadsAndSwap(String store, @TempDir Path folder) {
        PagePool pool = pools.open(busy(96, "tiers=memory:1,file:1", "classes=256:4,128:1,64:1")
                .store(store)
                .swapDirectory(folder));
        int[] sizes = {256, 128, 64};
        List<Region> regions =
                Arrays.stream(sizes).mapToObj(size -> stamped(pool, size)).toList();

        IntStream.range(0, THREADS)
                .mapToObj(thread -> Task.run(() -> countInOwnWords(pool, regions, sizes, thread)))
                .toList()
                .forEach(Task::get);

        assertMovedWithoutFailure(pool.statistics());
        assertThat(pool.statistics().swappedPages()).isGreaterThan(2 * PAGES);
        regions.forEach(Region::close);
        pool.checkInvariants();
        assertThat(pool.statistics().swappedPages()).isZero();
    }

    private static Region stamped(PagePool pool, int size) {
        Region region = pool.mapAnonymous((long) PAGES * size, size);
        try (Handle handle = pool.newHandle()) {
            for (long offset = 0; offset < region.size(); offset += Long.BYTES) {
                handle.putLong(region, offset, stampOf(offset + size));
            }
        }
        return region;
    }

    private static void countInOwnWords(PagePool pool, List<Region> regions, int[] sizes, int thread) {
        var random = new SplittableRandom(thread);
        long[][] counts = new long[sizes.length][PAGES];
        try (Handle handle = pool.newHandle()) {
            for (int i = 0; i < 30_000; i++) {
                int which = random.nextInt(sizes.length);
                int size = sizes[which];
                int page = random.nextInt(random.nextBoolean() ? PAGES : PAGES / 10);
                long start = (long) page * size;
                long own = start + thread * Long.BYTES;
                long expected = stampOf(own + size) + counts[which][page];
                Region region = regions.get(which);
                switch (random.nextInt(3)) {
                    case 0 -> {
                        assertThat(handle.getAndAddLong(region, own, 1)).isEqualTo(expected);
                        counts[which][page]++;
                    }
                    case 1 -> {
                        long last = start + size - Long.BYTES;
                        assertThat(handle.getLong(region, last)).isEqualTo(stampOf(last + size));
                    }
                    default -> {
                        try (PinnedPage pin = handle.pinForReading(region, page)) {
                            Thread.yield();
                            assertThat(pin.segment().byteSize()).isEqualTo(size);
                            assertThat(pin.segment().getAtIndex(JAVA_LONG, thread))
                                    .isEqualTo(expected);
                        }
                    }
                }
            }
        }
    }

    /** Wide watermarks and short intervals, so that moves race with everything else. */
    private static PoolBuilder busy(int frames, String... settings) {
        return cachelib(frames, settings)
                .set("cachelib.evictorThreads", "2")
                .set("cachelib.promoterThreads", "2")
                .set("cachelib.numDuplicateElements", "100")
                .set("cachelib.backgroundPromoterIntervalMilSec", "1")
                .set("cachelib.lowEvictionAcWatermark", "10")
                .set("cachelib.promotionAcWatermark", "12")
                .set("cachelib.highEvictionAcWatermark", "40");
    }

    private static void assertMovedWithoutFailure(PoolStatistics statistics) {
        assertThat(statistics.demotions()).isPositive();
        assertThat(statistics.promotions()).isPositive();
        assertThat(statistics.reclaimerCounters())
                .containsEntry("evictor.failures", 0L)
                .containsEntry("promoter.failures", 0L);
    }
}
