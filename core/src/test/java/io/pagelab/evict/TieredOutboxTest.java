package io.pagelab.evict;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stampOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.testing.Pools;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Batched writes from a bank other than the home one. */
class TieredOutboxTest {
    private static final int PAGES = 3000;

    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @CsvSource({"256, 8", "128, 1"})
    void theBottomTierSendsWholePagesInBatchesAndSmallOnesPaddedAndAlone(int size, int largestBatch) {
        var store = new FaultyRemoteStore();
        store.fails = _ -> store.trips.get() % 20 == 0;
        var now = new AtomicLong();
        PagePool pool = pools.open(exact(1500)
                .reclaimer("cachelib")
                .set("cachelib.classes", "256:2,128:1")
                .store(_ -> store)
                .steppedBy(now::get));
        Region region = pool.mapAnonymous((long) PAGES * size, size);
        Handle handle = pool.newHandle();
        for (long page = 1; page <= PAGES; page++) {
            handle.putLong(region, page * size - Long.BYTES, stampOf(page));
            now.addAndGet(1_000_000);
            pool.stepReclaimer();
        }

        assertThat(store.largestBatch).hasValue(largestBatch);
        assertThat(store.pages.values()).isNotEmpty().allMatch(slot -> slot.length == PAGE);
        assertThat(pool.statistics().failedWrites()).isPositive();
        for (long page = 1; page <= PAGES; page++) {
            assertThat(handle.getLong(region, page * size - Long.BYTES)).isEqualTo(stampOf(page));
        }
    }
}
