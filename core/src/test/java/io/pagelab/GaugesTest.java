package io.pagelab;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.spi.Watermarks;
import java.util.Map;
import org.junit.jupiter.api.Test;

class GaugesTest {
    private static PoolBuilder stepped() {
        return PagePool.builder().frames(1000).pageSize(256).store("memory").steppedBy(() -> 0);
    }

    private static Map<String, Integer> watermarksOf(PoolBuilder builder) {
        try (PagePool pool = builder.open()) {
            return pool.watermarks();
        }
    }

    @Test
    void aHandleCountsItsOwnFaultsAndTheFirstStallComesAtTheLowestWatermark() {
        try (PagePool pool = stepped().watermarks(new Watermarks(10, 20, 30)).open();
                Handle busy = pool.newHandle();
                Handle idle = pool.newHandle()) {
            Region region = pool.mapAnonymous(1000 * 256);
            assertThat(pool.freeListSize()).isEqualTo(1000);
            for (long page = 0; page < 990; page++) {
                busy.putLong(region, page * 256, page);
            }
            assertThat(pool.freeListSize()).isEqualTo(10);
            assertThat(busy.directReclaims()).isZero();

            busy.putLong(region, 990 * 256, 1);
            idle.putLong(region, 990 * 256, 2);

            assertThat(busy.faults()).isEqualTo(991);
            assertThat(busy.directReclaims()).isOne();
            assertThat(idle.faults() + idle.directReclaims()).isZero();
        }
    }

    @Test
    void everyReclaimerStatesItsLevelsInFreeFrames() {
        assertThat(watermarksOf(stepped().reclaimer("demand"))).isEmpty();
        assertThat(watermarksOf(stepped().watermarks(new Watermarks(1, 2, 3))))
                .isEqualTo(Map.of("kswapd.min", 1, "kswapd.low", 2, "kswapd.high", 3));
        assertThat(watermarksOf(
                        stepped().reclaimer("lpet").set("lpet.high", "90%").set("lpet.low", "800")))
                .isEqualTo(Map.of("lpet.high", 100, "lpet.low", 200));
        assertThat(watermarksOf(stepped()
                        .reclaimer("xnu")
                        .policy("xnu")
                        .set("xnu.reserved", "50")
                        .set("xnu.min", "60")
                        .set("xnu.target", "70")))
                .isEqualTo(Map.of("xnu.reserved", 50, "xnu.min", 60, "xnu.target", 70));
        // Of the top tier, which has half of the frames.
        assertThat(watermarksOf(stepped()
                        .reclaimer("cachelib")
                        .set("cachelib.lowEvictionAcWatermark", "1")
                        .set("cachelib.highEvictionAcWatermark", "8")))
                .isEqualTo(Map.of("cachelib.lowEvictionAcWatermark", 5, "cachelib.highEvictionAcWatermark", 40));
    }
}
