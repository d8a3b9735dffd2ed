package io.pagelab.policy;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WsClockTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void withNoWindowItIsAClock() {
        assertThat(faultsAtRandom(exact(50).policy("wsclock")))
                .isEqualTo(faultsAtRandom(exact(50).policy("clock")))
                .isNotEqualTo(faultsAtRandom(exact(50).policy("wsclock").set("wsclock.window", "200")));
    }

    @ParameterizedTest
    @CsvSource({"11, 0", "12, 1"})
    void theWindowCountsTheHitsOfEveryHandleOpenOrClosed(long window, long forced) {
        PagePool pool = pools.open(exact(3).policy("wsclock").set("wsclock.window", String.valueOf(window)));
        Region region = pool.mapAnonymous(9 * PAGE);
        Handle handle = pool.newHandle();
        faultsReading(pool, handle, region, 0, 4); // Stamps all three at time 3, and has to evict one of them.
        Handle open = pool.newHandle();
        try (Handle closed = pool.newHandle()) {
            for (int i = 0; i < 5; i++) {
                open.getLong(region, 3 * PAGE);
                closed.getLong(region, 3 * PAGE);
            }
        }

        faultsReading(pool, handle, region, 4, 5); // At time 14.

        assertThat(pool.statistics().policyCounters()).containsEntry("evictionsInsideWindow", 1 + forced);
    }

    @Test
    void withEveryPageInsideTheWindowTheOldestStampLeaves() {
        PagePool pool = pools.open(exact(4).policy("wsclock").set("wsclock.window", String.valueOf(Long.MAX_VALUE)));
        Region region = pool.mapAnonymous(9 * PAGE);
        Handle handle = pool.newHandle();
        faultsReading(pool, handle, region, 0, 5);
        faultsReading(pool, handle, region, 1, 3);

        faultsReading(pool, handle, region, 5, 6);

        assertThat(faultsReading(pool, handle, region, 1, 3) + faultsReading(pool, handle, region, 4, 6))
                .isZero();
    }

    @Test
    void anOldPageThatCannotLeaveDoesNotShieldTheRest() {
        PagePool pool = pools.open(exact(8).policy("wsclock").set("wsclock.window", String.valueOf(Long.MAX_VALUE)));
        var store = new FaultyStore();
        Region region = pool.map(store, 100 * PAGE);
        store.failWrites = page -> page == 0;
        stamp(pool.newHandle(), region, 0, 100);
        store.failAllWrites(false);
        assertThat(pool.statistics().fallbackSweeps()).isZero();
    }

    private long faultsAtRandom(PoolBuilder builder) {
        PagePool pool = pools.open(builder);
        Region region = pool.mapAnonymous(200 * PAGE);
        Handle handle = pool.newHandle();
        var random = new SplittableRandom(1);
        for (int i = 0; i < 10_000; i++) {
            handle.getLong(region, random.nextLong(random.nextLong(1, 200)) * PAGE);
        }
        return pool.statistics().faults();
    }
}
