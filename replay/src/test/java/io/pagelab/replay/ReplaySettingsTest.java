package io.pagelab.replay;

import static io.pagelab.replay.Replays.results;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.spi.Watermarks;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplaySettingsTest {
    private static final String HUNDRED_PAGES = "loop:pages=100,accesses=100";

    private final Replay.Builder replay = Replays.of(HUNDRED_PAGES, List.of("clock", "mglru"), "50");

    @ParameterizedTest
    @CsvSource({
        "7, 4096, 7",
        "64MiB, 4096, 16384",
        "64 mib, 8192, 8192",
        "1.5GiB, 4096, 393216",
        "8191B, 4096, 1",
        "29%, 4096, 29",
        "12.9%, 4096, 12",
        "0.01%, 4096, 1",
        "250%, 4096, 250"
    })
    void framesAreACountASizeOrAShare(String text, int pageSize, long frames) {
        replay.frames(List.of(text)).options(WorkloadOptions.DEFAULT.withPageSize(pageSize));

        assertThat(results(replay).getFirst().frames()).isEqualTo(frames);
    }

    @ParameterizedTest
    @CsvSource({
        "0, at least one frame",
        "0%, at least one frame",
        "-5, expected a count",
        "'', expected a count",
        "0.1, whole number",
        "64MB, unknown unit",
        "4095B, less than one page",
        "99999999999999999999, above the limit",
        "99999999999TiB, above the limit"
    })
    void impossibleFramesAreRefused(String text, String cause) {
        assertRefused(replay.frames(List.of(text)), "frames \"" + text + "\"", cause);
    }

    @Test
    void anUnknownPolicyListsTheChoices() {
        assertRefused(replay.policies(List.of("lru", "arc")), "unknown policy \"arc\"", "clock-cold", "mglru", "opt");
    }

    @Test
    void anUnknownReclaimerListsTheChoices() {
        assertRefused(replay.reclaimer("lazy"), "unknown reclaimer \"lazy\"", "demand", "kswapd");
    }

    @Test
    void swappinessOutOfRangeIsRefused() {
        assertRefused(replay.swappiness(201), "swappiness", "from 0 to 200");
    }

    @Test
    void watermarksThatWouldBeIgnoredAreRefused() {
        assertRefused(replay.watermarks(new Watermarks(1, 2, 3)), "demand", "no watermarks");
    }

    @Test
    void watermarksAboveTheFramesAreRefused() {
        replay.reclaimer("kswapd").watermarks(new Watermarks(10, 20, 60));
        assertRefused(replay, "50 frames", "watermark");

        Replay byShare = replay.frames(List.of("90%", "50%")).build();
        assertThatThrownBy(() ->
                        byShare.run((activity, share) -> assertThat(activity).startsWith("reading")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(HUNDRED_PAGES, "50 frames", "watermark");
    }

    @Test
    void anEmptyListIsRefused() {
        assertRefused(replay.policies(List.of()), "one policy");
    }

    private static void assertRefused(Replay.Builder builder, String... words) {
        assertThatThrownBy(builder::build).isInstanceOf(BadInputException.class).hasMessageContainingAll(words);
    }
}
