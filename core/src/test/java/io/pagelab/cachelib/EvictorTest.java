package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.PinnedPage;
import io.pagelab.PoolStatistics;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EvictorTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @CsvSource({"2, 5, 20, 50", "3, 10, 30, 100"})
    void aClassDrainsFromTheLowWatermarkToTheHighOne(String low, String high, int lowFrames, int highFrames) {
        Rig rig = rig(2000, "lowEvictionAcWatermark=" + low, "highEvictionAcWatermark=" + high);
        assertThat(rig.read(0, 999 - lowFrames).settle().free(0)).isEqualTo(lowFrames + 1);

        rig.read(999 - lowFrames, 1000 - lowFrames).settle();

        int moved = highFrames - lowFrames;
        assertThat(rig.free(0)).isEqualTo(highFrames);
        assertThat(rig.counter("evictor.items")).isEqualTo(moved);
        assertThat(rig.counter("evictor.bytes")).isEqualTo(moved * PAGE);
        assertThat(rig.statistics().evictions()).isZero();
        assertThat(rig.statistics().directReclaims()).isZero();
        assertThat(rig.lowerAmong(0, moved)).as("the tail of the LRU").isEqualTo(moved);
    }

    @Test
    void aRunForAnotherClassDoesNotDrainOneThatIsBetweenItsWatermarks() {
        Rig rig = rig(3000, "classes=256:2,128:1");
        rig.fill(955, 128);
        rig.read(0, 980).settle();
        assertThat(rig.free(0)).isEqualTo(50);
        assertThat(rig.free(0, 128)).isEqualTo(45);
    }

    @ParameterizedTest
    @CsvSource({"40, 40", "10, 10", "55, 55"})
    void maxEvictionBatchBoundsARun(int batch, int moved) {
        Rig rig = rig(20_000, "maxEvictionBatch=" + batch).read(0, 9800).step();
        assertThat(rig.counter("evictor.items")).isEqualTo(moved);
    }

    @ParameterizedTest
    @CsvSource({"1, 4", "5, 5", "20, 20", "40, 30"})
    void minEvictionBatchLiftsASmallShareButNotAboveTheWant(int min, int moved) {
        Rig rig = rig(10_500, "tiers=memory:1", "classes=256:20,128:1", "minEvictionBatch=" + min);
        rig.fill(980, 128);
        rig.read(0, 9800).step();
        assertThat(rig.free(0, 128))
                .as("it wants 30 beside a class that wants 300")
                .isEqualTo(20 + moved);
    }

    @ParameterizedTest
    @CsvSource({"60, 40", "35, 15", "21, 1"})
    void hotnessBoundsTheCandidatesOfARun(int hotness, int moved) {
        Rig rig = rig(20_000, "maxEvictionPromotionHotness=" + hotness);
        rig.read(0, 9800).read(0, 20).step();
        assertThat(rig.counter("evictor.items")).isEqualTo(moved);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 250})
    void withoutFaultsADrainGoesOnABatchPerInterval(int millis) {
        Rig rig = rig(20_000, "backgroundEvictorIntervalMilSec=" + millis)
                .read(0, 9800)
                .step();
        assertThat(rig.afterMillis(millis - 1).free(0)).isEqualTo(240);
        assertThat(rig.afterMillis(1).free(0)).isEqualTo(280);
    }

    @Test
    void anAllocationWakesADrainEarlyAndItRunsUntilItHasGained() {
        Rig rig = rig(20_000).read(0, 9800).step();
        assertThat(rig.read(9800, 9900).step().free(0)).isEqualTo(240 - 100 + 3 * 40);
    }

    @Test
    void classesAreDealtOutByTierPlusClass() {
        Rig rig = rig(6000, "classes=256:2,128:1", "evictorThreads=2");
        rig.fill(1960, 128);
        rig.settle();
        assertThat(rig.counter("evictor0.items")).isZero();
        assertThat(rig.counter("evictor1.bytes")).as("tier 0, class 1").isEqualTo(60 * 128);

        rig.fill(2000, 128);
        rig.read(0, 1960).settle();
        assertThat(rig.counter("evictor0.bytes"))
                .as("tier 0, class 0 and tier 1, class 1")
                .isEqualTo(60 * 256 + (rig.counter("evictor0.items") - 60) * 128)
                .isGreaterThan(60 * 256);
        assertThat(rig.counter("evictor.items"))
                .isEqualTo(rig.counter("evictor0.items") + rig.counter("evictor1.items"));
    }

    @Test
    void withEvictionToMemoryDisabledVictimsSkipTheLowerTier() {
        Rig rig = rig(2000, "disableEvictionToMemory=true");
        stamp(rig.handle, rig.region, 0, 1500);
        assertThat(rig.settle().free(1)).isEqualTo(1000);
        assertThat(rig.statistics().evictions()).isEqualTo(550);
        assertThat(wrongPages(rig.handle, rig.region, 0, 1500)).isEmpty();
    }

    @Test
    void withoutBackgroundEvictionEachFaultMovesAVictimDownAndEvictsBelow() {
        Rig rig = rig(3000, "tiers=memory:1,memory:1,memory:1", "backgroundEviction=false");
        stamp(rig.handle, rig.region, 0, 3100);
        PoolStatistics statistics = rig.settle().statistics();
        assertThat(statistics.freeFrames()).isZero();
        assertThat(statistics.directReclaims()).isEqualTo(2100);
        assertThat(statistics.demotions()).isEqualTo(2100 + 1100);
        assertThat(statistics.evictions()).isEqualTo(100);
        assertThat(rig.faultsAmong(100, 3100)).isZero();
        assertThat(wrongPages(rig.handle, rig.region, 0, 3100)).isEmpty();
    }

    @Test
    void demotionsWakeTheEvictorOfTheTierBelow() {
        Rig rig = rig(2000, "evictorThreads=2").read(0, 1990).step();
        assertThat(rig.counter("evictor1.items")).isPositive();
    }

    @Test
    void anIdlePoolHasNoPeriodicRuns() {
        Rig rig = rig(2000).read(0, 3000).read(1500, 1600).settle();
        assertThat(rig.counter("promoter.items")).isPositive();
        Map<String, Long> before = rig.statistics().reclaimerCounters();
        assertThat(rig.settle().after(Duration.ofHours(2)).statistics().reclaimerCounters())
                .isEqualTo(before);
    }

    @Test
    void itGivesUpOnAPinnedTierAndFaultsCannotWakeItForAnInterval() {
        Rig rig = rig(2000);
        List<PinnedPage> pins = IntStream.range(0, 1000)
                .mapToObj(page -> rig.handle.pinForReading(rig.region, page))
                .toList();
        long runs = rig.step().counter("evictor.runs");
        assertThat(rig.read(1000, 1010).step().settle().counter("evictor.runs")).isEqualTo(runs);
        assertThat(rig.free(1)).as("the faults fell back on it").isEqualTo(990);

        pins.forEach(PinnedPage::close);

        assertThat(rig.read(1010, 1011).settle().free(0)).isEqualTo(50);
    }

    @Test
    void itGivesUpOnAFailingStoreAfterOneRun() {
        var store = new FaultyStore();
        var rig = new Rig(pools, cachelib(1000, "tiers=memory:1").store(_ -> store));
        stamp(rig.handle, rig.region, 0, 980);
        store.failAllWrites(true);
        assertThat(rig.settle().counter("evictor.runs"))
                .as("with that at the start")
                .isEqualTo(2);

        store.failAllWrites(false);

        assertThat(rig.read(980, 981).settle().free(0)).isEqualTo(50);
    }

    @Test
    void aWorkerSurvivesAnException() {
        var spy = new SpyPolicy();
        Rig rig = new Rig(pools, cachelib(2000).policy(spy)).read(0, 980);
        spy.onReclaim = SpyPolicy::fail;
        assertThat(rig.settle().counter("evictor.failures")).isOne();

        spy.onReclaim = () -> {};

        assertThat(rig.read(980, 981).settle().free(0)).isEqualTo(50);
    }

    private Rig rig(int frames, String... settings) {
        return new Rig(pools, cachelib(frames, settings));
    }
}
