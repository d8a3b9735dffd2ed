package io.pagelab.policy;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every policy must do by itself, without the pool's fallback sweep covering for it. */
@ParameterizedClass
@MethodSource("io.pagelab.PagePool#policies")
class PolicyContractTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    String policy;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7, 500})
    void everyFaultOnAFullPoolEvictsExactlyOnePage(int frames) {
        PagePool pool = pools.open(exact(frames).policy(policy));
        Region[] regions = {pool.mapAnonymous(2000 * PAGE), pool.map(new FaultyStore(), 2000 * PAGE)};
        Handle handle = pool.newHandle();
        var random = new SplittableRandom(frames);
        for (int i = 0; i < 20_000; i++) {
            Region region = regions[random.nextInt(2)];
            long offset = random.nextLong(random.nextLong(1, 3L * frames + 2)) * PAGE;
            switch (random.nextInt(3)) {
                case 0 -> handle.getLong(region, offset);
                case 1 -> handle.putLong(region, offset, i);
                default -> handle.read(region, offset, new byte[8], 0, 8);
            }
        }
        PoolStatistics statistics = pool.statistics();
        assertThat(statistics.evictions()).isEqualTo(statistics.faults() - frames);
        assertThat(statistics.fallbackSweeps()).isZero();
    }

    @Test
    void pinnedPagesKeepTheirFramesAndCanLeaveAfterwards() {
        PagePool pool = pools.open(exact(16).policy(policy));
        Region region = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        List<PinnedPage> pins = IntStream.range(0, 12)
                .mapToObj(page -> handle.pinForReading(region, page))
                .toList();
        stamp(handle, region, 100, 500);
        assertThat(faultsReading(pool, handle, region, 0, 12)).isZero();

        pins.forEach(PinnedPage::close);
        useAPoolfulOfOtherPages(pool, handle, region);

        assertThat(faultsReading(pool, handle, region, 0, 12)).isEqualTo(12);
        assertThat(pool.statistics().fallbackSweeps()).isZero();
    }

    @Test
    void framesFreedByUnmapAreTrackedAgainWhenReused() {
        PagePool pool = pools.open(exact(32).policy(policy));
        Handle handle = pool.newHandle();
        for (int round = 0; round < 20; round++) {
            try (Region region =
                    round % 2 == 0 ? pool.mapAnonymous(99 * PAGE) : pool.map(new FaultyStore(), 99 * PAGE)) {
                stamp(handle, region, 0, 20 + 4 * round);
                assertThat(wrongPages(handle, region, 0, 20 + 4 * round)).isEmpty();
            }
        }
        assertThat(pool.statistics().fallbackSweeps()).isZero();
    }

    @Test
    void victimsThatAnErrorLeftUntriedAreOfferedAgainLater() {
        PagePool pool = pools.open(exact(64)
                .policy(policy)
                .reclaimer("kswapd")
                .watermarks(new Watermarks(1, 20, 40))
                .steppedBy(() -> 0));
        var store = new FaultyStore();
        Region region = pool.map(store, 1000 * PAGE);
        Handle handle = pool.newHandle();
        store.duringWrite = () -> {
            throw new OutOfMemoryError();
        };
        assertThatThrownBy(() -> stamp(handle, region, 0, 64)).isInstanceOf(OutOfMemoryError.class);
        store.duringWrite = () -> {};
        useAPoolfulOfOtherPages(pool, handle, region);
        assertThat(faultsReading(pool, handle, region, 0, 20)).isEqualTo(20);
    }

    @Test
    void aPageThatItsStoreRefusedIsOfferedAgainLater() {
        PagePool pool = pools.open(exact(16).policy(policy));
        var store = new FaultyStore();
        Region region = pool.map(store, 1000 * PAGE);
        Handle handle = pool.newHandle();
        store.failWrites = page -> page == 0;
        stamp(handle, region, 0, 500);
        store.failAllWrites(false);
        useAPoolfulOfOtherPages(pool, handle, region);
        assertThat(faultsReading(pool, handle, region, 0, 1)).isOne();
        assertThat(pool.statistics().fallbackSweeps()).isZero();
    }

    @Test
    void theOnePageThatCanLeaveIsFound() {
        PagePool pool = pools.open(exact(200).policy(policy));
        Region region = pool.mapAnonymous(1000 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 200);
        List<PinnedPage> pins = IntStream.range(0, 200)
                .filter(page -> page != 100)
                .mapToObj(page -> handle.pinForReading(region, page))
                .toList();
        stamp(handle, region, 200, 250);
        pins.forEach(PinnedPage::close);
        assertThat(pool.statistics().fallbackSweeps()).isZero();
    }

    /** A policy may hold on to old pages through a scan, but not against pages that are in steady use. */
    private static void useAPoolfulOfOtherPages(PagePool pool, Handle handle, Region region) {
        int resident = pool.statistics().residentFrames();
        for (int round = 0; round < 30; round++) {
            stamp(handle, region, 500, 500 + resident);
        }
    }
}
