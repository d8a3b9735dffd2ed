package io.pagelab.reclaim;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.config.WatermarkFormula;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.Pools;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class KswapdTest {
    private static final Watermarks LEVELS = new Watermarks(10, 50, 90);

    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicLong now = new AtomicLong();
    private final PoolBuilder builder = exact(200).reclaimer("kswapd").watermarks(LEVELS);
    private final PagePool pool =
            pools.open(exact(200).reclaimer("kswapd").watermarks(LEVELS).steppedBy(now::get));
    private final Region region = pool.mapAnonymous(1000 * PAGE);
    private final Handle handle = pool.newHandle();

    @Test
    void itSleepsAboveLowAndThenReclaimsToJustAboveHigh() {
        pool.stepReclaimer();
        touch(0, 150);
        pool.stepReclaimer();
        assertThat(free()).as("the last fault saw 51 free").isEqualTo(50);

        touch(150, 151);
        pool.stepReclaimer();

        assertThat(free()).isEqualTo(91);
        assertThat(pool.statistics().directReclaims()).isZero();
    }

    @Test
    void aPoolHasTheDefaultLevelsUnlessItIsGivenOthers() {
        Watermarks usual = WatermarkFormula.forPool(2000, PAGE);

        assertThat(pools.open(exact(2000).reclaimer("kswapd")).watermarks())
                .containsValues(usual.min(), usual.low(), usual.high());
    }

    @Test
    void aSmallPoolMovesBatchesOfWhichTwoFitAboveMin() {
        PagePool small = pools.open(builder.frames(4096).watermarks(new Watermarks(10, 30, 90)));

        small.newHandle().getLong(small.mapAnonymous(PAGE), 0);

        assertThat(small.freeListSize()).isEqualTo(4096 - 10);
    }

    @Test
    void aFaultAtMinReclaims32ItselfAndNeverTouchesTheReserve() {
        touch(0, 190);
        assertThat(pool.statistics().directReclaims()).isZero();
        touch(190, 191);
        assertThat(pool.statistics().directReclaims()).isOne();
        assertThat(pool.statistics().evictions()).isEqualTo(32);
        assertThat(free()).isEqualTo(10 + 31);
    }

    @Test
    void afterItsNapItLooksOnceMoreAndThenSleepsUntilWoken() {
        touch(0, 151);
        pool.stepReclaimer();
        touch(151, 161);

        now.addAndGet(Kswapd.NAP_NANOS - 1);
        pool.stepReclaimer();
        assertThat(free()).isEqualTo(81);
        now.addAndGet(1);
        pool.stepReclaimer();
        assertThat(free()).isEqualTo(91);

        now.addAndGet(Kswapd.NAP_NANOS);
        pool.stepReclaimer();
        touch(161, 171);
        now.addAndGet(100 * Kswapd.NAP_NANOS);
        pool.stepReclaimer();
        assertThat(free()).isEqualTo(81);
    }

    @Test
    void effortRisesWhilePassesFallShortAndItGivesUpUntilAFaultSucceeds() {
        List<Integer> priorities = new ArrayList<>();
        var barren = new ReclaimHost() {
            @Override
            public int freeFrames() {
                return 10;
            }

            @Override
            public int reclaim(int wanted, int priority) {
                priorities.add(priority);
                return 0;
            }
        };
        var kswapd = new Kswapd(LEVELS, 200);
        while (kswapd.step(barren, 0) != Reclaimer.UNTIL_WOKEN) {
            assertThat(priorities).hasSizeLessThan(1000);
        }

        assertThat(priorities)
                .startsWith(12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 12)
                .hasSize(16 * 13);
        assertThat(kswapd.shouldWake(10)).isFalse();
        kswapd.directReclaimSucceeded();
        assertThat(kswapd.shouldWake(10)).isTrue();
    }

    @Test
    void itsThreadDoesTheSameUnprompted() {
        PagePool live = pools.open(builder);
        faultsReading(live, live.newHandle(), live.mapAnonymous(1000 * PAGE), 0, 151);
        while (live.statistics().freeFrames() <= LEVELS.high()
                && !Thread.currentThread().isInterrupted()) {
            Thread.yield();
        }
        assertThat(live.statistics().evictions()).isPositive();
        assertThat(live.statistics().directReclaims()).isZero();
        assertThatIllegalStateException().isThrownBy(live::stepReclaimer).withMessageContaining("steppedBy");
    }

    private void touch(int from, int to) {
        faultsReading(pool, handle, region, from, to);
    }

    private int free() {
        return pool.statistics().freeFrames();
    }
}
