package io.pagelab.replay.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.pagelab.replay.Accesses;
import io.pagelab.replay.input.BadInputException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorTest {
    @ParameterizedTest
    @ValueSource(strings = {"zipf", "uniform", "loop", "scan", "lognormal"})
    void theSeedAloneDecidesTheAccesses(String generator) {
        String word = generator + ":accesses=2000";
        Workload seven = Workload.of(word, WorkloadOptions.DEFAULT.withSeed(7));

        assertThat(Accesses.of(seven))
                .hasSize(2000)
                .isEqualTo(Accesses.of(seven))
                .isEqualTo(Accesses.of(Workload.of(word + ",seed=7")))
                .isNotEqualTo(Accesses.of(Workload.of(word + ",seed=8")));
    }

    @Test
    void zipfFollowsItsLawAndScattersTheHotPages() {
        Map<Long, Long> counts = counts("zipf:pages=1000,accesses=200000,skew=1");
        List<Long> hottest = counts.keySet().stream()
                .sorted(Comparator.comparing(counts::get).reversed())
                .limit(8)
                .toList();
        double harmonic =
                IntStream.rangeClosed(1, 1000).mapToDouble(r -> 1.0 / r).sum();

        for (int rank = 1; rank <= hottest.size(); rank++) {
            assertThat((double) counts.get(hottest.get(rank - 1)))
                    .isCloseTo(200_000 / harmonic / rank, withinPercentage(6));
        }
        assertThat(hottest.stream().map(page -> page / 64).distinct()).hasSizeGreaterThan(3);
        assertThat(counts.keySet()).allMatch(page -> page >= 0 && page < 1000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"uniform:", "zipf:skew=0,"})
    void uniformFavoursNoPage(String start) {
        assertThat(counts(start + "pages=10,accesses=1e5").values())
                .hasSize(10)
                .allSatisfy(count -> assertThat(count).isCloseTo(10_000, withinPercentage(5)));
    }

    @Test
    void loopComesBack() {
        assertThat(pages("loop:pages=3,accesses=7")).containsExactly(0L, 1L, 2L, 0L, 1L, 2L, 0L);
    }

    @Test
    void scanNeverComesBack() {
        assertThat(pages("scan:pages=1,accesses=11,share=0.4,burst=2"))
                .containsExactly(0L, 0L, 0L, 1L, 2L, 0L, 0L, 0L, 3L, 4L, 0L);
        assertThat(pages("scan:pages=1,accesses=5,share=1,burst=2")).containsExactly(1L, 2L, 3L, 4L, 5L);
        assertThat(pages("scan:pages=1,accesses=5,share=0,burst=2")).containsOnly(0L);
    }

    @ParameterizedTest
    @CsvSource({"-1, 20", "0, 54", "1, 148", "2, 403"})
    void logNormalMapsDeviatesToDepths(double z, int depth) {
        assertThat(new LogNormalDepth(4, 1).at(z)).isEqualTo(depth);
    }

    @Test
    void logNormalTakesANewPageWhereTheStackIsTooShallow() {
        // floor(e) is depth 2.
        assertThat(pages("lognormal:mu=1,sigma=0,accesses=7")).containsExactly(0L, 1L, 2L, 0L, 1L, 2L, 0L);
        assertThat(counts("lognormal:mu=30,accesses=20000")).hasSize(20_000);
    }

    @Test
    void logNormalKeepsToItsShareOfNewPagesAndToItsLimit() {
        assertThat(counts("lognormal:mu=0,fresh=0.25,accesses=40000").size()).isCloseTo(10_000, withinPercentage(4));
        assertThat(counts("lognormal:fresh=0.5,pages=30,accesses=1000")).hasSize(30);
        assertThat(pages("lognormal:mu=40,sigma=0.1,pages=2,accesses=5")).containsExactly(0L, 1L, 0L, 1L, 0L);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0.25, 5000", "1, 20000"})
    void theShareOfWritesLeavesThePagesAlone(String share, long writes) {
        String word = "zipf:accesses=20000,writes=" + share;

        assertThat(Accesses.of(Workload.of(word)).stream()
                        .filter(Accesses.Access::write)
                        .count())
                .isCloseTo(writes, withinPercentage(4));
        assertThat(pages(word)).isEqualTo(pages("zipf:accesses=20000"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    zipf:page=4              | unknown parameter "page"; choose from pages, accesses, skew, writes, seed
                    loop:skew=1              | unknown parameter "skew"; choose from pages, accesses, writes, seed
                    zipf:                    | expected name=value, not ""
                    zipf:skew=0,99           | expected name=value, not "99"
                    zipf:pages=0             | pages must be a whole number from 1 to 100000000, not "0"
                    zipf:pages=1.5           | pages must be a whole number from 1 to 100000000, not "1.5"
                    zipf:pages=1e999999999   | pages must be a whole number from 1 to 100000000, not "1e999999999"
                    zipf:skew=NaN            | skew must be a number from 0 to 10, not "NaN"
                    scan:writes=1.1          | writes must be a number from 0 to 1, not "1.1"
                    lognormal:sigma=-1       | sigma must be a number from 0 to 10, not "-1"
                    uniform:pages=1,pages=2  | pages is given twice
                    zipff                    | no such file, nor one of the generators zipf, uniform, loop, scan, lognormal
                    """)
    void aBadSpecIsExplained(String word, String cause) {
        assertThatThrownBy(() -> Workload.of(word))
                .isInstanceOf(BadInputException.class)
                .hasMessage(word + ": " + cause);
    }

    private static List<Long> pages(String word) {
        return Accesses.of(Workload.of(word)).stream()
                .map(Accesses.Access::page)
                .toList();
    }

    private static Map<Long, Long> counts(String word) {
        return pages(word).stream().collect(Collectors.groupingBy(page -> page, Collectors.counting()));
    }
}
