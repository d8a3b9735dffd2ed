package io.pagelab.cachelib;

import static io.pagelab.cachelib.Rig.cachelib;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Region;
import io.pagelab.testing.Pools;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The worked examples of the strategies, on real pools with classes of 10000 frames. */
class VectorsTest {
    private static final String FOUR_CLASSES = "classes=512:8,256:4,128:2,64:1";
    private static final int[] SIZES = {512, 256, 128, 64};
    private static final int PAGES_PER_TIER = 18_750;

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void drainingClassesWith100And300And490And600FreeGetBatchesOf40And20And5And0() {
        var spy = new SpyPolicy();
        var rig = new Rig(
                pools,
                cachelib(PAGES_PER_TIER, "tiers=memory:1", FOUR_CLASSES)
                        .pageSize(512)
                        .policy(spy));
        int[] givenBack = {1, 60, 250, 360};
        List<Region> youngest = new ArrayList<>();
        for (int i = 0; i < SIZES.length; i++) {
            rig.fill(9800 - givenBack[i], SIZES[i]);
            youngest.add(rig.fill(givenBack[i], SIZES[i]));
        }
        rig.step();
        youngest.forEach(Region::close);
        rig.fill(141, 512);
        assertThat(free(rig)).containsExactly(100L, 300L, 490L, 600L);
        spy.wanted.clear();

        rig.step();

        assertThat(spy.wanted).as("the last class first").startsWith(5, 20, 40);
        assertThat(rig.free(0, 64)).isEqualTo(600);
    }

    @Test
    void upperTiersWith300And400And600And1400FreeGet0And0And8And40Promotions() {
        var rig = new Rig(
                pools,
                cachelib(2 * PAGES_PER_TIER, "backgroundEviction=false", FOUR_CLASSES)
                        .pageSize(512));
        int[] free = {300, 400, 600, 1400};
        for (int i = 0; i < SIZES.length; i++) {
            Region oldest = rig.fill(10_100 - free[i], SIZES[i]);
            rig.fill(free[i], SIZES[i]).close();
            for (long page = 0; page < 100; page++) {
                rig.handle.getLong(oldest, page * SIZES[i]);
            }
        }

        rig.step();

        assertThat(free(rig)).containsExactly(300L, 400L, 600L - 8, 1400L - 40);
        assertThat(rig.counter("promoter.items")).isEqualTo(48);
        assertThat(rig.counter("promoter.bytes")).isEqualTo(8 * 128 + 40 * 64);
    }

    @Test
    void wantsAreTheDistancesToTheWatermarks() {
        Levels levels = new Levels.Percentages(2, 4, 5).of(10_000);
        assertThat(IntStream.of(100, 300, 490, 600).map(levels::evictionsWanted))
                .containsExactly(400, 200, 10, 0);
        assertThat(IntStream.of(300, 400, 600, 1400).map(levels::promotionsWanted))
                .containsExactly(0, 0, 200, 1000);
    }

    @ParameterizedTest
    @CsvSource({"800, 1024, true", "200, 1023, false", "500, 1023, true", "500, 1024, false"})
    void withAllocationWatermarks2And8AndAThresholdOf1024(int free, int size, boolean top) {
        var placement = new Placement(0, 2, 8, 1024, new Lot(50, 0, Lot.Purpose.PLACEMENT, 0));
        assertThat(placement.forClass(10_000, size).choosesTop(free)).isEqualTo(top);
    }

    @ParameterizedTest
    @CsvSource({"1, 0, 1, 0", "2, 0, 1, 1", "4, 0, 1, 2", "32, 0, 1, 2", "50, 1, 2, 3", "100, 2, 4, 5"})
    void theLevelsOfATinyBankKeepTheirOrder(int frames, int low, int promotion, int high) {
        assertThat(new Levels.Percentages(2, 4, 5).of(frames)).isEqualTo(new Levels(low, promotion, high));
    }

    @Test
    void percentagesAreDecimal() {
        assertThat(new Levels.Percentages(0.57, 4, 5).of(10_000).low()).isEqualTo(57);
    }

    private static List<Long> free(Rig rig) {
        return Arrays.stream(SIZES).mapToObj(size -> rig.free(0, size)).toList();
    }
}
