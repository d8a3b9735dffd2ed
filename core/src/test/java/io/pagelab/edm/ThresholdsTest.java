package io.pagelab.edm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pagelab.config.Config;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThresholdsTest {
    @ParameterizedTest
    @CsvSource({
        "1000, , , 950, 900",
        "1073741824, , , 1020054732, 966367641",
        "10, , , 9, 8",
        "1, , , 1, 0",
        "1000, 20, 15, 20, 15",
        "1000, 100%, 0, 1000, 0",
        "1000, 50.5 %, 10%, 505, 100",
        "10, 55%, 50%, 5, 4",
        "1000, 20, , 20, 18",
        "1000, , 15, 950, 15"
    })
    void theyArePagesOrShares(int frames, String high, String low, int highPages, int lowPages) {
        assertThat(thresholds(frames, high, low)).isEqualTo(new Thresholds(highPages, lowPages));
    }

    @ParameterizedTest
    @CsvSource({
        "20, 20, but are 20 and 20 pages",
        "50%, 60%, but are 60 and 50 pages",
        "101, 5, with 100 frames",
        "0%, , but are 0 and 0 pages",
        ", 99, lpet.low < lpet.high",
        "101%, , lpet.high must be a number of resident pages",
        ", -1, lpet.low must be",
        ", 0.9, lpet.low must be"
    })
    void unfitOnesAreRefused(String high, String low, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> thresholds(100, high, low))
                .withMessageContaining(message);
    }

    private static Thresholds thresholds(int frames, String high, String low) {
        Config config = high == null ? Config.EMPTY : Config.EMPTY.withText(Thresholds.HIGH, high);
        return Thresholds.of(low == null ? config : config.withText(Thresholds.LOW, low), frames);
    }
}
