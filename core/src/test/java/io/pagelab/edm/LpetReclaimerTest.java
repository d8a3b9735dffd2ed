package io.pagelab.edm;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LpetReclaimerTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicLong now = new AtomicLong();
    private final FaultyStore store = new FaultyStore();
    private PagePool pool;
    private Region region;
    private Handle handle;

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void itWakesAtHighAndSleepsAtLow(String policy) {
        open(stepped().policy(policy));
        touchAndStep(0, 94);
        assertThat(resident()).isEqualTo(94);
        touchAndStep(94, 95);
        assertThat(resident()).isEqualTo(90);
        touchAndStep(95, 99);
        assertThat(resident()).isEqualTo(94);
        assertThat(pool.statistics().directReclaims()).isZero();
    }

    @Test
    void aFaultTakesEveryFreeFrameBeforeItReclaims() {
        open(stepped());
        stamp(handle, region, 0, 100);
        assertThat(pool.statistics().evictions()).isZero();
        stamp(handle, region, 100, 101);
        assertThat(pool.statistics().directReclaims()).isOne();
        assertThat(resident()).isEqualTo(91);
    }

    @Test
    void aLongRunGoesOnBelowHighUntilItReachesLow() {
        open(stepped().frames(10_000).set("lpet.low", "100"));
        touchAndStep(0, 9500);
        assertThat(resident()).isEqualTo(100);
    }

    @Test
    void onADeadStoreItIgnoresFaultsAndTriesAgainLater() {
        open(stepped());
        store.failAllWrites(true);
        touchAndStep(0, 95);
        int writes = store.writes.get();
        touchAndStep(95, 99);
        assertThat(store.writes).hasValue(writes).hasPositiveValue();

        store.failAllWrites(false);
        stepAfter(Duration.ofMillis(1));
        assertThat(resident()).isEqualTo(90);
    }

    @Test
    void inTheEndItSleepsUntilAFaultHasReclaimedSomething() {
        open(stepped());
        store.failAllWrites(true);
        touchAndStep(0, 95);
        for (int retry = 0; retry < LpetReclaimer.MAX_RETRIES; retry++) {
            stepAfter(Duration.ofHours(1));
        }
        int writes = store.writes.get();
        stepAfter(Duration.ofHours(1));
        assertThat(store.writes).hasValue(writes);

        store.failAllWrites(false);
        touchAndStep(95, 1000);
        assertThat(pool.statistics().directReclaims()).isOne();
        assertThat(wrongPages(handle, region, 0, 1000)).isEmpty();
    }

    @Test
    void itsThreadKeepsAheadOfASteadyLoadAndThenUsesNoProcessor() throws InterruptedException {
        Set<Thread> others = Thread.getAllStackTraces().keySet();
        open(exact(10_000).policy("lpet").reclaimer("lpet"));
        stamp(handle, region, 0, 9400);
        PoolStatistics full = pool.statistics();
        for (int page = 9400; page < 20_000; page += 25) {
            stamp(handle, region, page, page + 25);
            Thread.sleep(1);
        }
        assertThat(pool.statistics().directReclaims())
                .isLessThan((pool.statistics().faults() - full.faults()) / 100);

        Thread lpet = Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().equals("pagelab-reclaimer") && !others.contains(thread))
                .findAny()
                .orElseThrow();
        Eventually.holds(() -> {
            long used = ManagementFactory.getThreadMXBean().getThreadCpuTime(lpet.threadId());
            Thread.sleep(150);
            return ManagementFactory.getThreadMXBean().getThreadCpuTime(lpet.threadId()) == used;
        });
        assertThat(resident()).isBetween(8900, 9500); // A fault may have reclaimed during the last run.
    }

    private PoolBuilder stepped() {
        return exact(100).policy("lpet").reclaimer("lpet").steppedBy(now::get);
    }

    private void open(PoolBuilder builder) {
        pool = pools.open(builder);
        region = pool.map(store, 20_000 * PAGE);
        handle = pool.newHandle();
    }

    private void touchAndStep(int from, int to) {
        for (int page = from; page < to; page++) {
            stamp(handle, region, page, page + 1);
            pool.stepReclaimer();
        }
    }

    private void stepAfter(Duration time) {
        now.addAndGet(time.toNanos());
        pool.stepReclaimer();
    }

    private int resident() {
        return pool.statistics().residentFrames();
    }
}
