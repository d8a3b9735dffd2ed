package io.pagelab.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.pagelab.report.result.Part;
import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.Results;
import io.pagelab.report.result.Score;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultsTest {
    private static final String REPLAY = Samples.replay(Samples.faults("t", "clock", 10, 600));
    private static final String JMH = Samples.jmh(Samples.score("pagelab", 2, 50, 20));

    private final Results results = new Results();

    @Test
    void scoresAreInOperationsPerSecondAndNonFiniteNumbersAreAbsent() {
        results.add(Part.BENCHMARKS, JMH.getBytes(StandardCharsets.UTF_8));

        assertThat(results.scores())
                .containsExactly(new Score(
                        "read", "pagelab", "clock", null, "zipf", 2, 50, 20e6, null, 19e6, 21e6, 0.125, null, null));
    }

    @Test
    void aProfiledRunWithoutTheAllocationMetricAllocatedNothing() {
        results.add(Part.BENCHMARKS, JMH.replace(".norm", "").getBytes(StandardCharsets.UTF_8));

        assertThat(results.scores().getFirst().bytesPerOp()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aByteOrderMarkLineEndingsAndNewFieldsChangeNothing(String encoding) {
        Results clean = new Results();
        clean.add(Part.REPLAY, REPLAY.getBytes(StandardCharsets.UTF_8));
        String saved = "\uFEFF" + REPLAY.replace("\n", "\r\n").replace("\"frames\"", "\"later\": [1], \"frames\"");

        results.add(Part.REPLAY, saved.getBytes(Charset.forName(encoding)));

        assertThat(results.faultCounts()).hasSize(1).isEqualTo(clean.faultCounts());
    }

    static Stream<Arguments> badFiles() {
        return Stream.of(
                arguments(Part.REPLAY, " ", "replay.json: the file is empty"),
                arguments(Part.REPLAY, "{\n\"results\": [{", "line 2, column 14: the file is cut short"),
                arguments(Part.REPLAY, REPLAY + "{}", "not usable as JSON"),
                arguments(Part.REPLAY, "[".repeat(100), "nesting depth"),
                arguments(Part.REPLAY, "{\"results\": []}", "formatVersion: expected a count, found nothing"),
                arguments(Part.REPLAY, "{\"formatVersion\": 2}", "needs a newer pagelab), found 2"),
                arguments(Part.REPLAY, REPLAY.replace("600", "6.5"), "results[0].faults: expected a count, found 6.5"),
                arguments(Part.REPLAY, REPLAY.replace("600", "1001"), "results[0].faults: expected from 1 fault"),
                arguments(Part.BENCHMARKS, REPLAY, "jmh.json: expected a list, found an object"),
                arguments(Part.BENCHMARKS, JMH.replace("ops/us", "us/op"), "scoreUnit: expected a throughput"),
                arguments(Part.BENCHMARKS, JMH.replace("20.0", "\"NaN\""), "score: expected a finite rate"),
                arguments(Part.BENCHMARKS, JMH.replace("\"50\"", "\"half\""), "resident: expected a percentage"),
                arguments(Part.STRESS, "{\"formatVersion\": 7}", "stress.json: formatVersion"),
                arguments(
                        Part.STRESS,
                        Samples.stress(Samples.stressTest("T", "fine", 0)),
                        "tests[0].status: expected one of failed, error, skipped, passed"),
                arguments(
                        Part.STRESS,
                        Samples.stress(Samples.stressTest("T", "passed", 1)),
                        "a forbidden outcome was seen"));
    }

    @ParameterizedTest
    @MethodSource("badFiles")
    void aBadFileIsRefusedWithItsPlaceAndCause(Part part, String content, String complaint) {
        assertThatExceptionOfType(ResultFileException.class)
                .isThrownBy(() -> results.add(part, content.getBytes(StandardCharsets.UTF_8)))
                .withMessageStartingWith(part.fileName())
                .withMessageContaining(complaint);
        assertThat(results.files()).isEmpty();
    }
}
