package io.pagelab.cli.progress;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTest {
    private final Forecast forecast = new Forecast(List.of(ofSeconds(100), ofSeconds(300)));
    private final StringWriter shown = new StringWriter();

    @Test
    void theTimeLeftCoversAllStepsAndFallsBetweenReports() {
        assertThat(forecast.timeLeft(ofSeconds(0))).isEqualTo(ofSeconds(400));
        assertThat(forecast.timeLeft(ofSeconds(30))).isEqualTo(ofSeconds(370));
        assertThat(forecast.timeLeft(ofSeconds(500))).isEqualTo(ofSeconds(300));
    }

    @Test
    void aStepsOwnPaceReplacesItsEstimate() {
        forecast.update(1, 0, ofSeconds(10));
        forecast.update(1, 0.5, ofSeconds(410));
        forecast.update(1, 0.4, ofSeconds(410));

        assertThat(forecast.timeLeft(ofSeconds(410))).isEqualTo(ofSeconds(400));
        assertThat(forecast.shareDone()).isEqualTo(0.625);
    }

    @Test
    void aLogGetsOnlyAnOccasionalLine() {
        LogLines log = new LogLines(new PrintWriter(shown));
        for (int second = 1; second <= 20; second++) {
            log.show("work", second / 100.0, ofSeconds(second), ofSeconds(100 - second));
        }

        assertThat(shown.toString().lines()).containsExactly("[ 1%, 1:39 left] work", "[16%, 1:24 left] work");
    }

    @Test
    void theBarStaysOnOneLineOfTheTerminal() {
        Bar bar = new Bar(new PrintWriter(shown), 70);
        bar.show("activity ".repeat(20), 0.5, ofSeconds(5), ofSeconds(65));
        bar.clear();

        assertThat(shown.toString()).doesNotContain("\n").endsWith("\r\033[K");
        assertThat(shown.toString().split("\r\033\\[K"))
                .allSatisfy(line -> assertThat(line).hasSizeLessThan(70))
                .anySatisfy(line -> assertThat(line).contains("50%", "1:05 left", "activity"));
    }
}
