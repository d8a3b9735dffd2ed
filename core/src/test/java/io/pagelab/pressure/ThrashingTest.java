package io.pagelab.pressure;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.Thrashing;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A pool of 100 frames over a store that takes 90 ns to read a page. */
class ThrashingTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicLong now = new AtomicLong();

    @Test
    void aLoopThatJustExceedsThePoolThrashes() {
        Thrashing signal = afterWarmingUp(101, 10);

        assertThat(signal.refaultsPerEviction()).isOne();
        assertThat(signal.stalledShare()).isCloseTo(0.9, within(0.01));
        assertThat(signal.isSevere()).isTrue();
    }

    @Test
    void butNotIfPagingTakesLittleOfTheTime() {
        Thrashing signal = afterWarmingUp(101, 810);

        assertThat(signal.stalledShare()).isCloseTo(0.1, within(0.01));
        assertThat(signal.isSevere()).isFalse();
    }

    @Test
    void norALoopThatFitsNorAScan() {
        assertThat(afterWarmingUp(100, 10))
                .extracting(Thrashing::refaultsPerEviction, Thrashing::stalledShare)
                .containsOnly(0.0);
        assertThat(afterWarmingUp(1_000_000, 10))
                .extracting(Thrashing::refaultsPerEviction, Thrashing::stalledShare)
                .containsOnly(0.0);
    }

    private Thrashing afterWarmingUp(int loopPages, long workNanos) {
        var store = new FaultyStore();
        store.duringRead = () -> now.addAndGet(90);
        PagePool pool = pools.open(exact(100).steppedBy(now::get));
        Region region = pool.map(store, (long) loopPages * PAGE);
        Handle handle = pool.newHandle();
        PoolStatistics warm = pool.statistics();
        for (int access = 0; access < 4000; access++) {
            warm = access == 800 ? pool.statistics() : warm;
            handle.getLong(region, (long) (access % loopPages) * PAGE);
            now.addAndGet(workNanos);
        }
        return pool.statistics().thrashingSince(warm);
    }
}
