package io.pagelab.xnu;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static io.pagelab.xnu.Rig.freeing;
import static io.pagelab.xnu.Rig.xnu;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Advice;
import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PageBusyException;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.lang.foreign.ValueLayout;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PurgeTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void withoutAShortageAVolatileRegionSurvives() {
        var rig = new Rig(pools, xnu(100));
        Region cache = volatileRegion(rig, 30);
        rig.pool.stepReclaimer();

        assertThat(cache.makeNonvolatile()).isTrue();
        rig.write(rig.anon, 0, 500);
        assertThat(cache.makeNonvolatile()).isTrue();
        assertThat(wrongPages(rig.handle, cache, 0, 30)).isEmpty();
    }

    @Test
    void aPurgeTakesFramesAndSwapSlotsWritesNothingAndLeavesZeros() {
        var rig = new Rig(pools, freeing(5, 100, "ripePercent=0"));
        Region cache = volatileRegion(rig, 300);
        assertThat(rig.pool.statistics().swappedPages()).isGreaterThanOrEqualTo(200);
        long writeBacks = rig.pool.statistics().writeBacks();
        rig.read(rig.file, 0, 50);

        assertThat(rig.residentPages(cache)).isZero();
        assertThat(rig.pool.statistics().swappedPages()).isZero();
        assertThat(rig.pool.statistics().writeBacks()).isEqualTo(writeBacks);
        assertThat(cache.makeNonvolatile()).isFalse();
        assertZeros(rig.handle, cache, 300);

        rig.write(cache, 0, 300);
        assertThat(wrongPages(rig.handle, cache, 0, 300)).isEmpty();
        assertThat(cache.makeNonvolatile()).isTrue();
    }

    @Test
    void anUnripeRegionIsNeitherPurgedNorSwappedUntilTheInactivePagesHaveHadTheirTurn() {
        var rig = new Rig(pools, freeing(5, 100));
        Region cache = rig.pool.mapPurgeable(10 * PAGE);
        rig.write(cache, 0, 10);
        rig.read(rig.anon, 0, 90);
        rig.settle();
        cache.makeVolatile();

        rig.read(rig.anon, 90, 120);
        assertThat(rig.residentPages(cache)).isEqualTo(10);
        rig.read(rig.anon, 120, 135);
        assertThat(rig.counter("purges")).isOne();
    }

    @Test
    void regionsArePurgedOneAtATimeOldestFirstAndOnlyAsNeeded() {
        var rig = new Rig(pools, freeing(5, 100));
        Region first = volatileRegion(rig, 10);
        Region second = volatileRegion(rig, 10);
        rig.read(rig.anon, 0, 80);
        rig.scan();

        assertThat(List.of(first.makeNonvolatile(), second.makeNonvolatile())).containsExactly(false, true);
    }

    @Test
    void evenAnUnripeRegionGoesBeforeTheScanGivesUp() {
        var rig = new Rig(pools, freeing(5, 400));
        Region cache = rig.pool.mapPurgeable(10 * PAGE);
        rig.write(rig.file, 0, 390);
        rig.write(cache, 0, 10);
        rig.settle();
        cache.makeVolatile();
        rig.disk.failAllWrites(true);
        rig.pool.stepReclaimer();
        rig.disk.failAllWrites(false);

        assertThat(rig.counter("pagesScanned")).as("of 200 inactive pages").isLessThan(200);
        assertThat(cache.makeNonvolatile()).isFalse();
    }

    @Test
    void soDoesOneThatBecomesVolatileLaterInTheSameRun() {
        var rig = new Rig(pools, freeing(5, 400));
        Region first = rig.pool.mapPurgeable(10 * PAGE);
        Region second = rig.pool.mapPurgeable(10 * PAGE);
        rig.write(rig.file, 0, 380);
        rig.write(first, 0, 10);
        rig.write(second, 0, 10);
        rig.settle();
        rig.disk.failAllWrites(true);
        first.makeVolatile();
        rig.write(rig.anon, 0, 10);
        second.makeVolatile();
        rig.write(rig.anon, 10, 20);
        rig.disk.failAllWrites(false);

        assertThat(rig.counter("runs")).isOne();
        assertThat(rig.counter("failedWaits")).isZero();
        assertThat(rig.counter("purges")).isEqualTo(2);
    }

    @Test
    void aVolatileRegionGivesUpItsSwapSlotsBeforeAFaultFails() {
        var rig = new Rig(pools, freeing(5, 100).swapLimit(50 * PAGE));
        Region cache = rig.pool.mapPurgeable(50 * PAGE);
        rig.write(cache, 0, 50);
        assertThatThrownBy(() -> rig.write(rig.anon, 0, 140)).isInstanceOf(OutOfFramesException.class);
        cache.makeVolatile();

        rig.write(rig.anon, 0, 140);

        assertThat(cache.makeNonvolatile()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPinPutsThePurgeOff(boolean exclusive) {
        var rig = new Rig(pools, freeing(5, 100));
        Region cache = volatileRegion(rig, 10);
        try (PinnedPage pin = exclusive ? rig.handle.pinForWriting(cache, 3) : rig.handle.pinForReading(cache, 3)) {
            rig.read(rig.anon, 0, 1000);
            assertThat(pin.segment().get(ValueLayout.JAVA_LONG, 0)).isEqualTo(stampOf(3));
            assertThat(rig.residentPages(cache)).isEqualTo(10);
        }
        rig.read(rig.anon, 0, 1000);

        assertThat(cache.makeNonvolatile()).isFalse();
    }

    @Test
    void whatIsWrittenToAnEmptyRegionIsFreedUncleanedOrDroppedOnTakingItBack() {
        var rig = new Rig(pools, freeing(5, 100));
        Region cache = volatileRegion(rig, 50);
        rig.read(rig.anon, 0, 200);
        rig.write(cache, 0, 25);
        rig.read(rig.anon, 200, 500);
        assertThat(rig.residentPages(cache)).isZero();
        assertThat(rig.pool.statistics().writeBacks()).isZero();

        rig.write(cache, 25, 50);
        cache.makeVolatile();

        assertThat(cache.makeNonvolatile()).isFalse();
        assertZeros(rig.handle, cache, 50);
    }

    @Test
    void takingBackAnEmptyRegionFailsClearlyWhileAPageIsPinned() {
        var rig = new Rig(pools, freeing(5, 100).latchLimit(Duration.ofMillis(5)));
        Region cache = volatileRegion(rig, 10);
        rig.read(rig.anon, 0, 200);
        rig.write(cache, 0, 10);
        try (PinnedPage _ = rig.handle.pinForReading(cache, 5)) {
            assertThatThrownBy(Task.call(cache::makeNonvolatile)::get).isInstanceOf(PageBusyException.class);
        }

        assertThat(cache.makeNonvolatile()).isFalse();
        assertZeros(rig.handle, cache, 10);
    }

    @Test
    void aClosedRegionIsForgottenAndItsSuccessorIsSafe() {
        var rig = new Rig(pools, xnu(100));
        Region cache = volatileRegion(rig, 10);
        cache.close();
        Region successor = rig.pool.mapAnonymous(300 * PAGE);
        rig.write(successor, 0, 300);

        assertThat(wrongPages(rig.handle, successor, 0, 300)).isEmpty();
        assertThat(rig.counter("purges")).isZero();
        assertThatIllegalStateException().isThrownBy(cache::makeNonvolatile).withMessageContaining("unmapped");
    }

    @Test
    void anOrdinaryRegionCannotBeMadeVolatile() {
        var rig = new Rig(pools, xnu(100));

        assertThatThrownBy(rig.file::makeVolatile)
                .isInstanceOf(UnsupportedOperationException.class)
                .hasMessageContaining("mapPurgeable");
    }

    @ParameterizedTest
    @CsvSource({"clock, demand", "mglru, kswapd", "xnu, kswapd"})
    void underOtherReclaimersTheCallsAreHarmless(String policy, String reclaimer) {
        PagePool pool = pools.open(exact(100).policy(policy).reclaimer(reclaimer));
        Handle handle = pool.newHandle(HandleOption.values());
        Region cache = pool.mapPurgeable(300 * PAGE);
        cache.makeVolatile();
        for (Advice advice : Advice.values()) {
            cache.advise(advice);
            stamp(handle, cache, 0, 300);
        }

        assertThat(cache.makeNonvolatile()).isTrue();
        assertThat(wrongPages(handle, cache, 0, 300)).isEmpty();
    }

    @Test
    void liveOwnersSeeAllOrNothing() {
        PagePool pool = pools.open(xnu(256, "ripePercent=10").set("compressor.codec", "lz4"));
        var survived = new AtomicInteger();
        var lost = new AtomicInteger();
        Runnable owner = () -> {
            Handle handle = pool.newHandle();
            Region cache = pool.mapPurgeable(40 * PAGE);
            Region other = pool.mapAnonymous(300 * PAGE);
            for (int round = 0; round < 60; round++) {
                stamp(handle, cache, 0, 40);
                assertThat(wrongPages(handle, cache, 0, 40)).isEmpty();
                cache.makeVolatile();
                stamp(handle, other, 0, round % 3 * 150);
                stamp(handle, cache, 0, round % 5);
                if (cache.makeNonvolatile()) {
                    survived.incrementAndGet();
                    assertThat(wrongPages(handle, cache, 0, 40)).isEmpty();
                } else {
                    lost.incrementAndGet();
                    assertZeros(handle, cache, 40);
                }
            }
        };
        List.of(Task.run(owner), Task.run(owner)).forEach(Task::get);

        assertThat(survived).hasPositiveValue();
        assertThat(lost).hasPositiveValue();
    }

    private static Region volatileRegion(Rig rig, int pages) {
        Region region = rig.pool.mapPurgeable((long) pages * PAGE);
        rig.write(region, 0, pages);
        rig.pageout().compressor.runDue();
        region.makeVolatile();
        return region;
    }

    private static void assertZeros(Handle handle, Region region, int pages) {
        byte[] bytes = new byte[pages * PAGE];
        handle.read(region, 0, bytes, 0, bytes.length);
        assertThat(bytes).containsOnly(0);
    }
}
