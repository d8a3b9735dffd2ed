package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a fault finds, and says, when a tier has nothing to give. */
class ShortageTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void aFaultThatEvictsFirstGetsTheFrameOfAPinThatEnds() {
        var rig = new Rig(pools, cachelib(20, "acTopTierEvictionWatermark=50", "tiers=memory:1"));
        List<PinnedPage> pins = IntStream.range(0, 20)
                .mapToObj(page -> rig.handle.pinForReading(rig.region, page))
                .toList();
        Task<Long> fault = Task.call(() -> rig.pool.newHandle().getLong(rig.region, 50L * Pools.PAGE))
                .awaitBlocked();
        pins.getFirst().close();
        assertThat(fault.get()).isZero();
    }

    @Test
    void theHandlerIsOfferedNoRegionOfAnotherClass() {
        List<Region> offered = new ArrayList<>();
        var rig = new Rig(
                pools,
                cachelib(20, "classes=256:1,64:1", "tiers=memory:1")
                        .swapLimit(0)
                        .onOutOfMemory(offered::add));
        rig.fill(30, 64);
        assertThatThrownBy(() -> stamp(rig.handle, rig.region, 0, 11)).isInstanceOf(OutOfFramesException.class);
        assertThat(offered).containsOnly(rig.region);
    }

    @Test
    void withoutSwapEveryFrameOfEveryTierIsUsed() {
        var rig =
                new Rig(pools, cachelib(300, "tiers=memory:1,memory:1,memory:1").swapLimit(0));
        for (int page = 0; page < 300; page++) {
            stamp(rig.handle, rig.region, page, page + 1);
            rig.afterMillis(10);
        }
        assertThatThrownBy(() -> stamp(rig.handle, rig.region, 300, 301)).isInstanceOf(OutOfFramesException.class);
        assertThat(wrongPages(rig.handle, rig.region, 0, 300)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"mglru", "xnu"})
    void aPolicyThatHeedsAFullSwapStillOffersAnonymousPagesForDemotion(String policy) {
        var rig = new Rig(pools, cachelib(2000).policy(policy).swapLimit(0));
        for (int page = 0; page < 1500; page += 10) {
            stamp(rig.handle, rig.region, page, page + 10);
            rig.afterMillis(10);
        }
        assertThat(rig.statistics().directReclaims()).isZero();
    }

    @Test
    void aVictimPassesAPinnedTierBy() {
        var rig = new Rig(pools, cachelib(30, "tiers=memory:1,memory:1,memory:1", "backgroundEviction=false"));
        rig.read(0, 20);
        IntStream.range(0, 10).forEach(page -> rig.handle.pinForReading(rig.region, page));
        assertThat(rig.read(20, 30).statistics().evictions()).isZero();
        assertThat(rig.free(2)).isZero();
    }

    @Test
    void aLowerTierThatNothingCanLeaveIsNotSearchedForEachVictim() {
        var rig = new Rig(pools, cachelib(1280, "backgroundEviction=false"));
        rig.read(0, 1280);
        IntStream.range(0, 640).forEach(page -> rig.handle.pinForReading(rig.region, page));
        assertThat(rig.read(2000, 2110).statistics().evictions()).isEqualTo(110);
        assertThat(rig.statistics().fallbackSweeps()).isEqualTo(10);
    }

    @Test
    void aStoreThatFailsBelowAPinnedTopTierIsNamed() {
        var store = new FaultyStore();
        var rig = new Rig(pools, cachelib(20, "backgroundEviction=false").store(_ -> store));
        stamp(rig.handle, rig.region, 0, 20);
        IntStream.range(10, 20).forEach(page -> rig.handle.pinForReading(rig.region, page));
        store.failAllWrites(true);
        assertThatThrownBy(() -> stamp(rig.handle, rig.region, 20, 21)).hasMessageContaining("No space left");

        store.failAllWrites(false);

        stamp(rig.handle, rig.region, 20, 21);
        assertThat(wrongPages(rig.handle, rig.region, 0, 21)).isEmpty();
    }

    @Test
    void withEverythingPinnedTheErrorCountsAllTiers() {
        var rig = new Rig(pools, cachelib(20).stallLimit(Duration.ofMillis(5)));
        IntStream.range(0, 20).forEach(page -> rig.handle.pinForReading(rig.region, page));
        assertThatThrownBy(() -> rig.read(20, 21)).hasMessageContaining("all 20 are pinned");
    }

    @Test
    void theMinimumTimeToLiveAllowsMovesAndRunsOnThroughThem() {
        Rig rig = new Rig(pools, cachelib(20, "backgroundEviction=false").minTtl(Duration.ofSeconds(1)));
        rig.afterMillis(5000).read(0, 10).afterMillis(600).read(10, 20);
        assertThatThrownBy(() -> rig.afterMillis(399).read(20, 21)).hasMessageContaining("time to live");
        assertThat(rig.afterMillis(1).read(20, 30).faultsAmong(10, 20)).isZero();
    }
}
