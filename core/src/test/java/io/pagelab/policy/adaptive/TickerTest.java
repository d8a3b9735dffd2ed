package io.pagelab.policy.adaptive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TickerTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 4095, 4096, 30_000})
    void agesAreRightAcrossTheWrapAndForAThousandTimesThePool(int frames) {
        var ticker = new Ticker(frames);
        while (ticker.stamp() != Mark.STAMPS) {
            ticker.tick();
        }
        int mark = Mark.of(Mark.HOT, Mark.TIMED | ticker.stamp());

        for (long turnover = 1; turnover <= 1000; turnover++) {
            for (int i = 0; i < frames; i++) {
                ticker.tick();
            }
            assertThat(ticker.age(mark)).isCloseTo(turnover * frames, within(frames / 2048L));
        }
    }
}
