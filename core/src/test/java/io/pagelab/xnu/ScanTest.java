package io.pagelab.xnu;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.xnu.PageQueue.ACTIVE;
import static io.pagelab.xnu.PageQueue.ANONYMOUS;
import static io.pagelab.xnu.Rig.await;
import static io.pagelab.xnu.Rig.freeing;
import static io.pagelab.xnu.Rig.xnu;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.Insides;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.PageBusyException;
import io.pagelab.spi.Reclaimer;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Phases 1, 2 and 5, a step at a time. */
class ScanTest {
    private static final long IDLE = Reclaimer.UNTIL_WOKEN;

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void aGrabThatLeavesLessThanMinStartsARunThatEndsAtTheTarget() {
        var rig = new Rig(pools, xnu(100, "reserved=4", "min=10", "target=20"));
        rig.read(rig.anon, 0, 90);
        rig.pool.stepReclaimer();
        assertThat(rig.free()).isEqualTo(10);

        rig.read(rig.anon, 90, 91);
        rig.pool.stepReclaimer();

        assertThat(rig.free()).isEqualTo(20);
        assertThat(rig.absentPages(rig.anon, 0, 91))
                .isEqualTo(IntStream.range(0, 11).boxed().toList());
        assertThat(rig.pageout().driver.runDue()).isEqualTo(IDLE);
    }

    @Test
    void freesReachTheListABatchAtATimeAndCountBeforeTheyDo() {
        var rig = new Rig(pools, freeing(150, 1000));
        rig.read(rig.file, 0, 1000);
        List<Integer> free = new ArrayList<>();
        long delay;
        do {
            delay = rig.step();
            free.add(rig.free());
        } while (delay == 0);

        assertThat(free).containsExactly(64, 128, 150);
    }

    @Test
    void aPauseFollowsEachBatchAndNoWakeUpCutsItShort() {
        var rig = new Rig(pools, freeing(150, 1000, "scanPause=3ms"));
        rig.read(rig.file, 0, 1000);
        assertThat(rig.scan()).isEqualTo(3_000_000);
        rig.pass(Duration.ofMillis(2));
        assertThat(rig.scan()).isEqualTo(1_000_000);
        assertThat(rig.free()).isEqualTo(64);

        rig.pass(Duration.ofMillis(1));
        rig.scan();

        assertThat(rig.free()).isEqualTo(128);
    }

    @Test
    void aRunForAWaiterFirstCollectsTheFramesThatHandlesHold() {
        var rig = new Rig(pools, freeing(2, 16_384));
        for (int page = 0; page < 10; page++) {
            rig.pool.newHandle().getLong(rig.file, page * PAGE);
        }
        rig.read(rig.anon, 0, 16_370);

        assertThat(rig.counter("ordinaryWaits")).isPositive();
        assertThat(rig.pool.statistics().evictions()).isZero();
    }

    @Test
    void aPageUsedSinceItsDeactivationIsReactivated() {
        var rig = new Rig(pools, freeing(3, 100));
        rig.read(rig.anon, 0, 100);
        rig.settle();
        rig.read(rig.anon, 1, 3);
        rig.scan();

        assertThat(rig.absentPages(rig.anon, 0, 100)).containsExactly(0, 3, 4);
        assertThat(rig.queueOf(rig.anon, 1)).isEqualTo(ACTIVE);
        assertThat(rig.counter("anonymousPages")).isBetween(47L, 49L);
    }

    @Test
    void afterAThousandReactivationsInARowAPageInUseIsTaken() {
        Rig rig = allInUse(freeing(2, 5000), 5000);
        rig.scan();

        assertThat(rig.absentPages(rig.anon, 0, 5000)).containsExactly(1000, 2001);
        assertThat(rig.counter("forcedReclaims")).isEqualTo(2);
    }

    @Test
    void pastTheRunsLimitEveryPageIsTaken() {
        Rig rig = allInUse(freeing(3, 100, "preset=embedded"), 100);
        rig.scan();

        assertThat(rig.absentPages(rig.anon, 0, 100)).containsExactly(25, 26, 27);
    }

    @Test
    void aRunThatFaultsKeepFromItsTargetGoesOnSparingPagesInUse() {
        var rig = new Rig(pools, freeing(20, 100, "preset=embedded", "batch=4"));
        rig.read(rig.anon, 0, 100);
        for (int page = 100; page < 2000; ) {
            rig.step();
            for (; rig.free() > 0; page++) {
                rig.read(rig.anon, 90, 100);
                rig.read(rig.anon, page, page + 1);
            }
        }

        assertThat(List.of(rig.counter("runs"), rig.counter("ordinaryWaits"))).containsExactly(1L, 0L);
        assertThat(rig.counter("reactivations")).as("with a limit of 25").isGreaterThan(100);
        assertThat(rig.pool.statistics().refaults()).isZero();
    }

    @Test
    void forcedReclaimsDoNotAddUpToJetsamOnceTheTargetIsMetForAWaiter() {
        var rig = new Rig(pools, freeing(5, 100, "forceAfter=0", "jetsamAfter=20"));
        for (int page = 0; page < 2000; page++) {
            rig.read(rig.anon, 0, 10);
            rig.read(rig.anon, 10 + page, 11 + page);
        }

        assertThat(rig.counter("runs")).isOne();
        assertThat(rig.counter("forcedReclaims")).isGreaterThan(100);
        assertThat(rig.counter("jetsams")).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"forceAfter=0", "reactivationLimit=0"})
    void neitherLimitForcesOutARealTimePage(String limit) {
        var rig = new Rig(pools, freeing(3, 100, limit));
        Handle audio = rig.pool.newHandle(HandleOption.REAL_TIME);
        IntStream.range(0, 10).forEach(page -> audio.getLong(rig.anon, page * PAGE));
        rig.read(rig.anon, 10, 100);
        rig.settle();
        rig.read(rig.anon, 1, 100);
        rig.scan();

        assertThat(rig.absentPages(rig.anon, 0, 100)).containsExactly(0, 10, 11);
    }

    @ParameterizedTest
    @CsvSource({"embedded, 999, 0", "embedded, 1000, 1", "macos, 1000, 0"})
    void enoughForcedReclaimsBringJetsamOnAnEmbeddedSystem(String preset, int forced, int kills) {
        PoolBuilder builder = freeing(forced, 3000, "preset=" + preset, "forceAfter=0");
        Rig rig = allInUse(builder.onOutOfMemory(Region::close), 3000);
        rig.scan();
        assertThat(rig.pool.statistics().regionsKilled())
                .as("by the scan itself")
                .isZero();

        rig.pool.stepReclaimer();

        assertThat(rig.pool.statistics().regionsKilled()).isEqualTo(kills);
    }

    @Test
    void aBusyPageIsRequeued() {
        var rig = new Rig(pools, freeing(2, 100));
        rig.read(rig.anon, 0, 100);
        try (PinnedPage _ = rig.handle.pinForReading(rig.anon, 0)) {
            rig.scan();
        }

        assertThat(rig.absentPages(rig.anon, 0, 100)).containsExactly(1, 2);
        assertThat(rig.queueOf(rig.anon, 0)).isEqualTo(ANONYMOUS);
    }

    @Test
    void aRegionUnderAnothersControlIsPassedOverAndAskedFor() {
        var rig = new Rig(pools, freeing(2, 100));
        rig.read(rig.file, 0, 100);
        var sync = new Gate();
        rig.disk.duringSync = sync;
        Task<Void> flush = Task.run(rig.file::flush);
        sync.awaitArrival();
        try {
            assertThat(rig.scan()).isEqualTo(10_000);
            assertThat(Insides.of(rig.file).control().isWantedByScan()).isTrue();
        } finally {
            sync.open();
            flush.get();
        }

        assertThat(rig.scan()).isEqualTo(IDLE);
        assertThat(rig.absentPages(rig.file, 0, 100)).containsExactly(1, 2);
        assertThat(Insides.of(rig.file).control().isWantedByScan()).isFalse();
        Task.run(rig.file::flush).get();
    }

    @Test
    void thePagesOfADiscardedRegionAreFreedUnwritten() {
        var rig = new Rig(pools, freeing(5, 100).latchLimit(Duration.ofMillis(5)));
        rig.write(rig.file, 0, 100);
        Handle other = rig.pool.newHandle();
        Task.call(() -> other.pinForReading(rig.file, 99)).get();
        assertThatThrownBy(rig.file::discard).isInstanceOf(PageBusyException.class);
        rig.scan();

        assertThat(rig.free()).isEqualTo(5);
        assertThat(rig.disk.writes).hasValue(0);
    }

    @Test
    void theScanYieldsTheQueuesToAThreadThatWantsThem() {
        var rig = new Rig(pools, freeing(50, 1000));
        rig.read(rig.file, 0, 1000);
        var done = new AtomicBoolean();
        Task<Void> contender = Task.run(() -> {
            while (!done.get()) {
                if (rig.policy.queues.tryOwn()) {
                    rig.policy.queues.disown();
                }
                Thread.yield();
            }
        });
        try {
            await(() -> {
                rig.read(rig.file, 0, 2000);
                return rig.counter("yields") > 0;
            });
        } finally {
            done.set(true);
            contender.get();
        }
    }

    @Test
    void theProbeTimesAPagesWayFromActiveToVictim() {
        assertThat(probeAtOneFaultPer(Duration.ofMillis(10))).isBetween(800_000_000L, 1_100_000_000L);
        assertThat(probeAtOneFaultPer(Duration.ofMillis(1))).isBetween(80_000_000L, 110_000_000L);
    }

    private long probeAtOneFaultPer(Duration time) {
        var rig = new Rig(pools, freeing(5, 100));
        for (int page = 0; page < 500; page++) {
            rig.read(rig.anon, page, page + 1);
            rig.pass(time);
        }
        assertThat(rig.counter("probeTrips")).isBetween(3L, 5L);
        return rig.counter("probeNanos");
    }

    private Rig allInUse(PoolBuilder builder, int frames) {
        var rig = new Rig(pools, builder);
        rig.read(rig.anon, 0, frames);
        rig.settle();
        rig.read(rig.anon, 0, frames);
        return rig;
    }
}
