package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PromoterTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void underAnyPolicyThePagesThatWereHitMoveUpAndNoOthers(String policy) {
        Rig rig = new Rig(pools, cachelib(2000).policy(policy)).read(0, 980).settle();
        assertThat(rig.free(0)).isEqualTo(50);
        assertThat(rig.statistics().promotions())
                .as("there is room, but only pages just demoted")
                .isZero();
        int page = 0;
        while (rig.lowerAmong(page, page + 1) == 0) {
            page++;
        }

        assertThat(rig.settle().statistics().promotions()).isOne();
        assertThat(rig.lowerAmong(page, page + 1)).isZero();
    }

    @Test
    void aHitDoesNotCountForTheNextPageInItsFrame() {
        Rig rig = rig(200, "backgroundEviction=false");
        Region gone = rig.fill(1, PAGE);
        rig.read(0, 199).handle.getLong(gone, 0);
        assertThat(rig.statistics().lowerTierHits()).isOne();
        gone.close();
        rig.fill(50, PAGE).close();
        assertThat(rig.free(1)).isZero();

        assertThat(rig.read(199, 200).lowerAmong(90, 91)).isOne();

        assertThat(rig.settle().statistics().promotions()).isOne();
    }

    @ParameterizedTest
    @CsvSource({"4, 40", "2.5, 25", "6, 50"})
    void promotionStopsAtItsWatermarkAndTheEvictorLeavesItThere(String watermark, int free) {
        Rig rig = rig(2000, "promotionAcWatermark=" + watermark).read(0, 980).settle();
        rig.read(0, 30).settle();
        assertThat(rig.free(0)).isEqualTo(free);
        assertThat(rig.statistics().demotions()).isEqualTo(30);
        assertThat(rig.lowerAmong(30 - (50 - free), 30)).as("the latest hits").isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 40, 55})
    void maxPromotionBatchBoundsARun(int batch) {
        assertThat(withRoom("maxPromotionBatch=" + batch).read(0, 100).step().counter("promoter.items"))
                .isEqualTo(batch);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "5, 5", "8, 8", "20, 10"})
    void minPromotionBatchLiftsASmallShareButNotAboveTheWant(int min, int moved) {
        Rig rig = withRoom(3000, "classes=256:2,128:1", "minPromotionBatch=" + min);
        hitSmallPagesBelow(rig);
        rig.read(0, 100).step();
        assertThat(rig.free(0, 128))
                .as("it wants 10 beside a class that wants 360")
                .isEqualTo(50 - moved);
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 60})
    void hotnessBoundsTheCandidates(int hotness) {
        Rig rig =
                withRoom("maxEvictionPromotionHotness=" + hotness).read(0, 100).settle();
        assertThat(rig.statistics().promotions()).isEqualTo(hotness);
        assertThat(rig.lowerAmong(100 - hotness, 100)).isZero();
    }

    @Test
    void aFewBusyPagesDoNotCrowdOutTheOthers() {
        Rig rig = withRoom().read(0, 30);
        for (int i = 0; i < 100; i++) {
            rig.read(30, 33);
        }
        assertThat(rig.settle().statistics().promotions()).isEqualTo(33);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 250})
    void afterARunThePromoterWaitsForItsIntervalWhateverIsHit(int millis) {
        Rig rig = withRoom("backgroundPromoterIntervalMilSec=" + millis)
                .read(0, 1)
                .step();
        assertThat(rig.read(1, 5).afterMillis(millis - 1).statistics().promotions())
                .isOne();
        assertThat(rig.afterMillis(1).statistics().promotions()).isEqualTo(5);
    }

    @Test
    void hitsWithNoRoomAboveWakeNobodyButTheEndOfADrainDoes() {
        Rig rig = rig(2000).read(0, 980).settle().read(980, 1000);
        long runs = rig.counter("promoter.runs");
        assertThat(rig.read(0, 5).settle().counter("promoter.runs")).isEqualTo(runs);
        assertThat(rig.read(1000, 1010).step().statistics().promotions()).isEqualTo(5);
    }

    @Test
    void classesAreDealtOutByTierPlusClass() {
        Rig rig = withRoom(3000, "classes=256:2,128:1", "promoterThreads=2");
        hitSmallPagesBelow(rig);
        rig.read(0, 3).step();
        assertThat(rig.counter("promoter0.bytes")).as("tier 1, class 1").isEqualTo(10 * 128);
        assertThat(rig.counter("promoter1.bytes")).as("tier 1, class 0").isEqualTo(3 * 256);
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "10, 20, 60", "100, 400, 400"})
    void markUsefulChanceIsTheShareOfHitsThatCount(int chance, int least, int most) {
        Rig rig = withRoom(
                "markUsefulChance=100," + chance, "maxEvictionPromotionHotness=400", "promotionAcWatermark=2.5");
        rig.fill(600, PAGE).close();
        assertThat(rig.read(0, 400).settle().statistics().promotions()).isBetween((long) least, (long) most);
    }

    @ParameterizedTest
    @CsvSource({"0, false, 0", "0, true, 0", "100, false, 1", "100, true, 0"})
    void onlyDuplicatesLetAPinnedPageMoveAndOnlyUnderReadPins(int duplicates, boolean forWriting, int promotions) {
        Rig rig = withRoom("numDuplicateElements=" + duplicates);
        PinnedPage pin = forWriting ? rig.handle.pinForWriting(rig.region, 0) : rig.handle.pinForReading(rig.region, 0);
        assertThat(rig.settle().statistics().promotions()).isEqualTo(promotions);
        rig.pool.checkInvariants();
        pin.close();
    }

    @Test
    void aDuplicateKeepsBothFramesAndHoldsWritersBackUntilItsLastReaderLeaves() {
        Rig rig = withRoom("numDuplicateElements=100");
        stamp(rig.handle, rig.region, 0, 1);
        PinnedPage first = rig.handle.pinForReading(rig.region, 0);
        PinnedPage second = rig.handle.pinForReading(rig.region, 0);
        int free = rig.statistics().freeFrames();
        assertThat(rig.step().statistics().freeFrames()).isEqualTo(free - 1);
        assertThat(rig.lowerAmong(0, 1)).isZero();
        assertThatIllegalStateException()
                .isThrownBy(() -> rig.handle.putLong(rig.region, 0, 1))
                .withMessageContaining("wait for itself");

        Task<Void> writer =
                Task.run(() -> rig.pool.newHandle().putLong(rig.region, 0, 7)).awaitBlocked();
        first.close();
        assertThat(second.segment().get(JAVA_LONG, 0)).isEqualTo(stampOf(0));
        assertThat(rig.handle.getLong(rig.region, 0)).isEqualTo(stampOf(0));
        second.close();
        writer.get();

        assertThat(rig.handle.getLong(rig.region, 0)).isEqualTo(7);
        assertThat(rig.statistics().freeFrames()).isEqualTo(free);
    }

    @Test
    void neitherHalfOfADuplicateIsEvictedUnderPressure() {
        Rig rig = withRoom("numDuplicateElements=100");
        stamp(rig.handle, rig.region, 0, 1);
        try (PinnedPage pin = rig.handle.pinForReading(rig.region, 0)) {
            assertThat(rig.step().statistics().promotions()).isOne();
            stamp(rig.handle, rig.region, 5000, 10_000);
            assertThat(pin.segment().get(JAVA_LONG, 0)).isEqualTo(stampOf(0));
            assertThat(rig.faultsAmong(0, 1)).isZero();
        }
        stamp(rig.handle, rig.region, 5000, 10_000);
        assertThat(wrongPages(rig.handle, rig.region, 0, 1)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aPolicyThatThrowsInAMoveLeavesThePageWhereItWasAndThePromoterAlive(boolean pinned, boolean atAdmit) {
        var spy = new SpyPolicy();
        Rig rig = new Rig(pools, cachelib(2000, "numDuplicateElements=100").policy(spy))
                .read(0, 980)
                .settle();
        stamp(rig.handle, rig.region, 0, 1);
        if (pinned) {
            rig.handle.pinForReading(rig.region, 0);
        }
        spy.onAdmit = atAdmit ? SpyPolicy::fail : () -> {};
        spy.onEvicted = SpyPolicy::fail;
        assertThat(rig.settle().counter("promoter.failures")).isOne();
        rig.pool.checkInvariants();

        spy.onAdmit = () -> {};
        spy.onEvicted = () -> {};

        assertThat(rig.lowerAmong(0, 1)).isOne();
        assertThat(rig.settle().lowerAmong(0, 1)).isZero();
        assertThat(wrongPages(rig.handle, rig.region, 0, 1)).isEmpty();
    }

    private Rig withRoom(String... settings) {
        return withRoom(2000, settings);
    }

    /** Pages 0 to 199 are in the lower tier, and the top one has 400 of 1000 frames free. Nothing is due. */
    private Rig withRoom(int frames, String... settings) {
        Rig rig = new Rig(pools, cachelib(frames, settings).set("cachelib.backgroundEviction", "false"));
        rig.read(0, 800).fill(400, PAGE).close();
        return rig;
    }

    /** Leaves that class 50 of 1000 frames free in the top tier. */
    private static void hitSmallPagesBelow(Rig rig) {
        Region small = rig.fill(1000, 128);
        rig.fill(50, 128).close();
        for (long page = 0; page < 50; page++) {
            rig.handle.getLong(small, page * 128);
        }
    }

    private Rig rig(int frames, String... settings) {
        return new Rig(pools, cachelib(frames, settings));
    }
}
