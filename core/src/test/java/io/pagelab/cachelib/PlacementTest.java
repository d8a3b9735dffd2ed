package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.testing.Pools;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlacementTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void byDefaultEveryPageStartsInTheTopTier() {
        Rig rig = rig(2000).read(0, 1500);
        assertThat(rig.statistics().demotions()).isEqualTo(500);
        assertThat(rig.lowerAmong(500, 1500)).isZero();
    }

    @Test
    void atTheMaximumPagesGoToTheTopAndAtTheMinimumToTheBottomOfThree() {
        Rig rig = rig(
                3000,
                "tiers=memory:1,memory:1,memory:1",
                "maxAcAllocationWatermark=30",
                "defaultTierChancePercentage=0");
        rig.read(0, 800);
        assertThat(List.of(rig.free(0), rig.free(1), rig.free(2))).containsExactly(299L, 1000L, 901L);

        rig = rig(
                2000, "maxAcAllocationWatermark=30", "minAcAllocationWatermark=25", "defaultTierChancePercentage=100");
        assertThat(rig.read(0, 800).free(0)).isEqualTo(250);
    }

    @Test
    void betweenTheWatermarksSmallerPagesGoToTheTop() {
        Rig rig = rig(3000, "classes=256:2,128:1", "maxAcAllocationWatermark=90", "sizeThresholdPolicy=256");
        rig.read(0, 500).fill(500, 128);
        assertThat(rig.free(0)).isEqualTo(899);
        assertThat(rig.free(0, 128)).isEqualTo(500);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 50, 80})
    void withNoThresholdALotDecides(int chance) {
        Rig rig = rig(2000, "maxAcAllocationWatermark=100", "defaultTierChancePercentage=" + chance)
                .read(0, 1000);
        assertThat(1000 - rig.free(0)).isBetween(chance * 10L - 50, chance * 10L + 50);
    }

    @Test
    void theSeedDecidesTheLots() {
        assertThat(tiersOfPages(1)).isEqualTo(tiersOfPages(1)).isNotEqualTo(tiersOfPages(2));
    }

    /** Frames leave the list three at a time here, so no fault finds it at the low watermark. */
    @Test
    void aTopTierThatIsPassedOverIsStillDrained() {
        Rig rig = rig(
                40_002, "maxAcAllocationWatermark=8", "minAcAllocationWatermark=2", "defaultTierChancePercentage=100");
        assertThat(rig.read(0, 19_700).statistics().demotions()).isZero();
        assertThat(rig.free(1)).isLessThan(20_000);
        assertThat(rig.settle().free(0)).isBetween(1000L, 1002L);
    }

    @Test
    void belowTheTopTierEvictionWatermarkAFaultEvictsFirstWhateverTheOthersSay() {
        Rig rig = rig(
                2000,
                "acTopTierEvictionWatermark=30",
                "maxAcAllocationWatermark=29.9",
                "minAcAllocationWatermark=29.9");
        assertThat(rig.read(0, 701).statistics().demotions()).isZero();
        assertThat(rig.read(701, 800).statistics().demotions()).isEqualTo(99);
        assertThat(rig.free(0)).isEqualTo(299);

        rig = rig(2000, "acTopTierEvictionWatermark=30", "maxAcAllocationWatermark=30", "minAcAllocationWatermark=30");
        assertThat(rig.read(0, 800).lowerAmong(700, 800)).isZero();
    }

    @Test
    void theFramesUnderThatWatermarkAreUsedIfNothingCanLeave() {
        Rig rig = rig(20, "acTopTierEvictionWatermark=50");
        for (int page = 0; page < 20; page++) {
            rig.handle.pinForReading(rig.region, page);
        }
        assertThat(rig.statistics().freeFrames()).isZero();
    }

    private List<Long> tiersOfPages(int seed) {
        Rig rig = rig(2000, "maxAcAllocationWatermark=100", "seed=" + seed).read(0, 64);
        return IntStream.range(0, 64)
                .mapToObj(page -> rig.lowerAmong(page, page + 1))
                .toList();
    }

    private Rig rig(int frames, String... settings) {
        return new Rig(pools, cachelib(frames, settings));
    }
}
