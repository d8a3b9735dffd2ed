package io.pagelab.policy;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.testing.Pools;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SampledLruTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private PagePool pool;
    private Region region;
    private Handle handle;

    @BeforeEach
    void overfillEightFramesByOnePage() {
        pool = pools.open(exact(8).policy("sampled-lru"));
        region = pool.mapAnonymous(100 * PAGE);
        handle = pool.newHandle();
        faultsReading(pool, handle, region, 0, 9);
    }

    @Test
    void onlyTheFirstUseAfterASampleIsASoftFault() {
        assertCounts(1, 0);
        faultsReading(pool, handle, region, 1, 9);
        faultsReading(pool, handle, region, 1, 9);
        assertCounts(1, 7); // Page 8 was loaded after the sample began.
    }

    @Test
    void softFaultsStayCountedThroughTheNextSampleAndAnUnmap() {
        faultsReading(pool, handle, region, 1, 9);
        faultsReading(pool, handle, region, 20, 21);
        assertCounts(2, 7);

        assertThat(faultsReading(pool, handle, region, 2, 9)).isZero();
        region.close();
        assertCounts(2, 14);
    }

    @Test
    void pagesUsedInTheSampleStayUntilHalfThePoolHasLeft() {
        faultsReading(pool, handle, region, 1, 5);
        faultsReading(pool, handle, region, 20, 22);
        assertCounts(1, 4);

        faultsReading(pool, handle, region, 22, 23);

        assertCounts(2, 4);
        assertThat(faultsReading(pool, handle, region, 1, 5)).isZero();
    }

    private void assertCounts(long samples, long softFaults) {
        assertThat(pool.statistics().policyCounters()).isEqualTo(Map.of("samples", samples, "softFaults", softFaults));
    }
}
