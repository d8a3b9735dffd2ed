package io.pagelab.policy.mglru;

import static io.pagelab.policy.mglru.Label.ANON;
import static io.pagelab.policy.mglru.Label.FILE;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.spi.Policy;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MglruVectorsTest {
    private final Controller controller = new Controller();

    @ParameterizedTest
    @CsvSource({"60, 200, 1000, true", "60, 300, 1000, false", "100, 200, 1000, false", "60, 63, 63, true"})
    void theTypeThatRefaultsLessForItsGainIsChosen(int swappiness, int refaults, int total, boolean file) {
        position(ANON, 0, 100, 1000);
        position(FILE, 0, refaults, total);
        assertThat(controller.cheaperType(swappiness)).isEqualTo(file ? FILE : ANON);
    }

    @Test
    void theTierLimitStopsBeforeTheFirstDearerTier() {
        position(FILE, 0, 100, 1000);
        position(FILE, 1, 150, 1000);
        assertThat(controller.tierLimit(FILE)).isEqualTo(3);
        position(FILE, 2, 200, 1000);
        assertThat(controller.tierLimit(FILE)).isEqualTo(1);
    }

    @Test
    void whenTheControllerChoseTheTypeTiersAreWeighedAgainstTheOther() {
        position(ANON, 0, 100, 1000);
        position(FILE, 1, 200, 1000);
        position(FILE, 2, 300, 1000);
        assertThat(controller.tierLimitAgainstOtherType(FILE, 60)).isEqualTo(1);
        assertThat(controller.tierLimitAgainstOtherType(FILE, 100)).isZero();
    }

    @Test
    void historyHalvesWithEachGeneration() {
        position(FILE, 1, 200, 200);
        controller.endGeneration(ANON);
        controller.endGeneration(FILE);
        assertThat(controller.tierLimit(FILE)).as("100 refaults").isZero();
        controller.endGeneration(FILE);
        assertThat(controller.tierLimit(FILE)).as("50 are noise").isEqualTo(3);
    }

    @ParameterizedTest
    @ValueSource(longs = {10, 100_000, 1_000_000, 10_000_000, 1_000_000_000, 1_000_000_000_000L})
    void theComparisonHoldsHoweverLongAGenerationLasts(long scale) {
        long total = 1000 * scale;
        assertThat(Controller.isProductAtMost(200 * scale * 60, total, 100 * scale * 140, total))
                .isTrue();
        assertThat(Controller.isProductAtMost(300 * scale * 60, total, 100 * scale * 140, total))
                .isFalse();
    }

    @Test
    void refsMapToTiers() {
        assertThat(IntStream.rangeClosed(0, 4).map(Label::tier)).containsExactly(0, 1, 2, 2, 3);
    }

    @ParameterizedTest
    @CsvSource({"500, 100, 300, true", "400, 300, 200, true", "300, 300, 300, false"})
    void threeGenerationsAgeWhenLopsided(long young, long middle, long old, boolean age) {
        assertThat(Generations.isLopsided(young, middle, old)).isEqualTo(age);
    }

    @ParameterizedTest
    @CsvSource({"10, 512, 0", "100, 512, 68", "500, 512, 448", "90, 100, 36", "5, 10, 0"})
    void theLookAroundWindowStaysInsideTheTableAndTheRegion(int index, int entries, int start) {
        assertThat(Aging.windowStart(index, entries)).isEqualTo(start);
    }

    @Test
    void bloomKeyOneProbesTheKnownBits() {
        assertThat(List.of(BloomFilters.firstProbe(1), BloomFilters.secondProbe(1)))
                .containsExactly(8593, 12516);
    }

    @ParameterizedTest
    @CsvSource({"10000, 0.2", "20000, 0.5"})
    void bloomFiltersMissNothingAndMisleadAsOftenAsPredicted(int keys, double falsePositives) {
        var filters = new BloomFilters();
        assertThat(filters.mightContain(4, 1)).as("before its first use").isTrue();
        filters.clear(4);
        filters.clear(5);
        long[] added = new SplittableRandom(5).longs(keys).toArray();
        Arrays.stream(added).forEach(key -> filters.add(4, key));

        assertThat(Arrays.stream(added)).allMatch(key -> filters.mightContain(4, key) && !filters.mightContain(5, key));
        long misled = new SplittableRandom(6)
                .longs(10_000)
                .filter(key -> filters.mightContain(4, key))
                .count();
        assertThat(misled / 10_000.0).isBetween(falsePositives - 0.03, falsePositives + 0.03);
    }

    @Test
    void aShadowCountsOnlyWhileItsGenerationIsTheOldest() {
        int shadow = Shadow.of((1L << 40) + 7, 4);
        assertThat(shadow).isBetween(1, (1 << Policy.SHADOW_BITS) - 1);
        assertThat(Shadow.refs(shadow)).isEqualTo(4);
        assertThat(Shadow.isRecent(shadow, (1L << 40) + 7)).isTrue();
        assertThat(Shadow.isRecent(shadow, (1L << 40) + 8)).isFalse();
        assertThat(Shadow.isRecent(Policy.NO_SHADOW, 0)).isFalse();
    }

    private void position(int type, int tier, int refaults, int total) {
        IntStream.range(0, refaults).forEach(_ -> controller.countRefault(type, tier));
        IntStream.range(0, total).forEach(_ -> controller.countEvictedOrProtected(type, tier));
    }
}
