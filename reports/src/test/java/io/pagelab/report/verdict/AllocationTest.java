package io.pagelab.report.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AllocationTest {
    private static List<Double> samples(String text) {
        return Stream.of(text.split(" ")).map(Double::valueOf).toList();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            nothing stays nothing          | 0 0                 | 0.004 0.3           | 1e7 | UNCHANGED    | false
            a first object                 | 0.001               | 16.001              | 1e7 | REGRESSED    | false
            one object more among many     | 5008 5008           | 5024 5024           | 1e7 | REGRESSED    | false
            one object fewer               | 48                  | 24                  | 1e7 | IMPROVED     | false
            a few bytes among megabytes    | 56728237            | 56728340            | 1e7 | UNCHANGED    | false
            JMH's own, in a slow operation | 70                  | 140                 | 50  | UNCHANGED    | false
            more than JMH's own            | 70                  | 1100                | 50  | REGRESSED    | false
            escape analysis that may fail  | 0 0 24              | 24 24 24            | 1e7 | INCONCLUSIVE | true
            variation, and the same median | 900 1000 1100       | 950 1000 1080       | 1e7 | UNCHANGED    | true
            variation, and far more        | 900 1000 1100       | 1900 2000 2100      | 1e7 | REGRESSED    | true
            two forks that agree by chance | 1000 1010           | 1050 1060           | 1e7 | INCONCLUSIVE | true
            two forks, and far more        | 1000 1010           | 1500 1510           | 1e7 | REGRESSED    | true
            one odd fork among many        | 8 8 8 8 8 8 8 8 500 | 24 24 24 24 24 24 0 | 1e7 | REGRESSED    | false
            """)
    void judges(String story, String baseline, String candidate, double operations, Verdict verdict, boolean varies) {
        Allocation.Limit limit = Thresholds.of(0.05).allocation(new RowKey("A.b", "avgt", 1, new TreeMap<>()));

        Allocation allocation = Allocation.judge(samples(baseline), samples(candidate), operations, limit);

        assertThat(allocation.verdict()).as(story).isEqualTo(verdict);
        assertThat(allocation.varies()).isEqualTo(varies);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 8})
    void anAllocationThatVariesBetweenForksSeldomRaisesAnAlarm(int forks) {
        Random random = new Random(forks);
        Supplier<List<Double>> side = () -> Stream.generate(() -> random.nextGaussian(1000, 50))
                .limit(forks)
                .toList();

        long alarms = Stream.generate(() -> Allocation.judge(side.get(), side.get(), 1e7, new Allocation.Limit(0, 0)))
                .limit(20_000)
                .filter(allocation -> allocation.verdict() == Verdict.REGRESSED)
                .count();

        assertThat(alarms).isLessThan(40);
    }
}
