package io.pagelab.correlate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.pagelab.replay.load.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CorrelationTest {
    @Test
    void virtualTimeIsRankedAgainstTheMeanOfTheLiveRuns() {
        // The means rank 1, 3, 2, 4, and the two runs 1, 4, 2, 3 and 2, 1, 3, 4.
        Correlation correlation = of(stalls(1, 1, 3), stalls(2, 40, 2), stalls(3, 5, 7), stalls(4, 30, 1000));
        assertThat(correlation.predicted(Outcome::stallNanos)).isCloseTo(0.8, within(1e-9));
        assertThat(correlation.repeated(Outcome::stallNanos)).isCloseTo(-0.2, within(1e-9));
    }

    @Test
    void tiesTakeTheirMeanRankAndZerosStayOutOfTheRatio() {
        Correlation correlation = of(stalls(0, 0, 0), stalls(0, 1, 1), stalls(4, 2, 2), stalls(12, 3, 3));
        assertThat(correlation.predicted(Outcome::stallNanos)).isCloseTo(Math.sqrt(0.9), within(1e-9));
        assertThat(correlation.ratio(Outcome::stallNanos)).isEqualTo(3);
    }

    @Test
    void settingsThatAllDoAlikeHaveNoCorrelation() {
        Correlation correlation = of(stalls(0, 1, 1), stalls(0, 2, 2), stalls(0, 3, 3));
        assertThat(correlation.predicted(Outcome::stallNanos)).isNaN();
        assertThat(correlation.ratio(Outcome::stallNanos)).isNaN();
    }

    @Test
    void eachPassHasItsOwnOrderAndReportsInTheGivenOne() {
        List<Integer> inputs = IntStream.range(0, 20).boxed().toList();
        var random = new SplittableRandom(1);
        List<List<Integer>> orders = List.of(new ArrayList<>(), new ArrayList<>());
        for (List<Integer> order : orders) {
            List<Integer> results = Correlator.pass(
                    inputs,
                    random,
                    input -> {
                        order.add(input);
                        return input;
                    },
                    _ -> {});
            assertThat(results).isEqualTo(inputs);
            assertThat(order).containsExactlyInAnyOrderElementsOf(inputs);
        }
        assertThat(orders.getFirst()).isNotEqualTo(orders.getLast());
    }

    private static Correlation of(Correlation.Sample... samples) {
        return new Correlation("kswapd", "clock", null, Stream.of(samples).toList());
    }

    private static Correlation.Sample stalls(long virtual, long first, long second) {
        return new Correlation.Sample(null, outcome(virtual), outcome(first), outcome(second));
    }

    private static Outcome outcome(long stallNanos) {
        return new Outcome(1, 1, 1, stallNanos, 0, 0, 1, 1, 1, 0);
    }
}
