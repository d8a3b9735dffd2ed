package io.pagelab.latency;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.affinity.Affinity;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.workload.Workload;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whatever tells the time here has a made-up clock, so times are exact. */
class MeasuringPartsTest {
    private static final StoreProfile STORE = new StoreProfile(300, 700, 64_000_000, false);

    private long now = -5000;

    @Test
    void aSlowedStoreTakesItsTransferAndItsLatencyAndGivesThePageBack() throws IOException {
        try (SlowedStore store = new SlowedStore(STORE, 64, new Pacer(() -> now, nanos -> now += nanos))) {
            store.write(3, ByteBuffer.allocate(64).putLong(8, 42));
            assertThat(now).isEqualTo(-5000);
            store.setSlow(true);
            ByteBuffer page = ByteBuffer.allocate(64);

            store.read(3, page);
            assertThat(now).isEqualTo(-5000 + 1300);
            store.write(4, page);
            assertThat(now).isEqualTo(-5000 + 1300 + 1700);

            assertThat(page.getLong(8)).isEqualTo(42);
            assertThat(List.of(store.reads(), store.writes())).containsExactly(1L, 1L);
        }
    }

    @Test
    void callersThatArriveTogetherQueueForTheChannelButNotForTheLatency() throws IOException {
        List<Long> waits = new ArrayList<>();
        Pacer pacer = new Pacer(() -> now, nanos -> {
            waits.add(nanos);
            now += nanos;
        });
        try (SlowedStore store = new SlowedStore(STORE, 64, pacer)) {
            store.setSlow(true);
            for (int caller = 0; caller < 3; caller++) {
                now = 0;
                store.write(caller, ByteBuffer.allocate(64));
            }
        }
        assertThat(waits).containsExactly(1700L, 2700L, 3700L);
    }

    @Test
    void theDriversOwnDelayIsToldApartFromQueueingBehindAStall() {
        Scenario scenario = Scenario.of(
                        Excerpt.of(Workload.of("loop:accesses=100")), new Arrivals.Steady(10_000_000), 16, 64, 1, STORE)
                .first(5);
        byte hit = Operations.code(Kind.HIT);
        // Due every 100 ns. The first stalls and holds up the second; the fourth begins 400 late and holds up the last.
        Latencies latencies = new Latencies(new Operations(
                scenario, new long[][] {{150, 60, 10, 410, 320}}, new long[][] {{150, 10, 10, 10, 10}}, new byte[][] {
                    {Operations.code(Kind.STALL), hit, hit, hit, hit}
                }));

        assertThat(latencies.driverDelays().getCountAtValue(0)).isEqualTo(4);
        assertThat(latencies.driverDelays().getMaxValue()).isEqualTo(400);
        assertThat(latencies.withoutDriverDelays().getMean()).isEqualTo((150 + 60 + 10 + 10 + 10) / 5.0);
        assertThat(latencies.of(Kind.HIT).getMaxValue()).isEqualTo(410);
        assertThat(latencies.service(Kind.HIT).getMaxValue()).isEqualTo(10);
    }

    @Test
    void aDriverHasItsProcessorAloneUntilTheRunEnds() {
        List<Integer> before = Affinity.processors();
        List<Integer> drivers = new ArrayList<>();
        try (Seating seating = new Seating(1)) {
            long _ = Team.run(List.<Team.Member>of(_ -> drivers.addAll(Affinity.processors())), seating::sit, _ -> {});
            if (seating.isApart()) {
                assertThat(drivers).hasSize(1).doesNotContainAnyElementsOf(Affinity.processors());
            } else {
                assertThat(drivers).isEqualTo(before);
            }
        }
        assertThat(Affinity.processors()).isEqualTo(before);
    }

    @Test
    void freeFramesAreWeightedByTimeAndNotBySamples() {
        FreeFrames free = new FreeFrames(1_000_000);
        long tick = free.tickNanos();

        assertThat(free.sample(0, () -> 10)).isEqualTo(tick);
        assertThat(free.sample(1, () -> 99)).isEqualTo(tick - 1);
        assertThat(free.sample(3 * tick + 5, () -> 50)).isEqualTo(tick - 5);
        free.finish();

        assertThat(free.between(0, 4 * tick).getAverage()).isEqualTo(20);
        assertThat(free.between(9 * tick, 10 * tick).getMin()).isEqualTo(50);
    }
}
