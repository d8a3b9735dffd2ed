package io.pagelab.xnu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pagelab.PoolBuilder;
import io.pagelab.config.Config;
import io.pagelab.design.PoolSpec;
import io.pagelab.frame.Frames;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ThresholdsTest {
    @ParameterizedTest
    @CsvSource({
        "macos, 65536, 904, 1560, 1726",
        "embedded, 65536, 128, 465, 797",
        "macos, 1048576, 904, 3500, 4000",
        "embedded, 1048576, 128, 1500, 2000",
        "macos, 1024, 64, 83, 91"
    })
    void followXnuOnEightProcessors(String preset, int frames, int reserved, int min, int target) {
        assertThat(Thresholds.of(Config.EMPTY.withText(XnuKeys.PRESET, preset), frames, 8))
                .isEqualTo(new Thresholds(reserved, min, target));
    }

    @Test
    void theReserveStopsGrowingWithProcessors() {
        assertThat(Thresholds.of(Config.EMPTY, 1 << 20, 2000).reserved()).isEqualTo(1700 + 128);
    }

    @ParameterizedTest
    @EnumSource
    void leaveMostOfAnyPoolToItsPages(Preset preset) {
        Config config = Config.EMPTY.with(XnuKeys.PRESET, preset);
        IntStream.concat(IntStream.range(4, 5000), IntStream.of(Frames.MAX_COUNT))
                .forEach(frames -> {
                    Thresholds levels = Thresholds.of(config, frames, 8);
                    assertThat(levels.target()).isLessThanOrEqualTo(frames / 2);
                    assertThat(levels.target() - levels.min()).isGreaterThanOrEqualTo(frames < 40 ? 1 : 5);
                });
    }

    @Test
    void thoseNotGivenFollowTheOnesThatAre() {
        assertThat(Thresholds.of(Config.EMPTY.with(XnuKeys.RESERVED, 24), 1024, 8))
                .isEqualTo(new Thresholds(24, 44, 51));
        assertThat(Thresholds.of(Config.EMPTY.with(XnuKeys.MIN, 200), 1024, 8)).isEqualTo(new Thresholds(64, 200, 205));
        assertThat(Thresholds.of(Config.EMPTY.with(XnuKeys.TARGET, 10), 1024, 8))
                .isEqualTo(new Thresholds(8, 9, 10));
    }

    @ParameterizedTest
    @CsvSource({"5, 5, 9", "1, 9, 9", "1, 5, 100", "2147483647, 2147483647, 2147483647"})
    void areRefusedOutOfOrderOrTooHigh(int reserved, int min, int target) {
        PoolBuilder builder = Rig.xnu(100, "reserved=" + reserved, "min=" + min, "target=" + target);

        assertThatIllegalArgumentException()
                .isThrownBy(builder::open)
                .withMessageContainingAll("xnu.reserved", "100 frames", reserved + ", " + min + " and " + target);
    }

    @ParameterizedTest
    @CsvSource({"macos, 1000, 20000, 50000, 4096, 256, 0", "embedded, 385, 250, 250000, 1024, 56, 1000"})
    void thePresetsOtherParameters(
            String preset, int floor, int fewLimit, int manyLimit, int burst, int critical, int jetsam) {
        Config config = Config.EMPTY.withText(XnuKeys.PRESET, preset);
        var queues = new QueueTuning(config);
        var scan = new ScanTuning(new PoolSpec(config, 65_536, 4096, "xnu", Path.of(""), 0, 8, null), false);

        assertThat(queues.fileFloor(2700)).isEqualTo(floor);
        assertThat(queues.reactivationLimit(1000)).isEqualTo(fewLimit);
        assertThat(queues.reactivationLimit(1_000_000)).isEqualTo(manyLimit);
        assertThat(List.of(
                        scan.burstLimit, scan.criticalFree, scan.jetsamAfter, scan.compressorQueue, scan.externalQueue))
                .containsExactly(burst, critical, jetsam, 512, 128);
    }

    @Test
    void aWaitOfZeroIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Rig.xnu(100, "flowWait=0"))
                .withMessageContaining("xnu.flowWait must be a time above zero");
    }

    @Test
    void theReclaimerNeedsItsPolicy() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Rig.xnu(100).policy("clock").open())
                .withMessageContainingAll("xnu policy", "clock");
    }
}
