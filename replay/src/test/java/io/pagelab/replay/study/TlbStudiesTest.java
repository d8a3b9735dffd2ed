package io.pagelab.replay.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.study.StudyResult.Conclusion;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Tiny runs on real threads, judged by their counts, and findings from rows that are made up. */
class TlbStudiesTest {
    /** More readers than processors would make each eager shootdown wait for the scheduler. */
    @Test
    void shootdownCountsEachModesShootdownsByRate() {
        List<ShootdownStudy.Row> rows = Requests.rows(run(new ShootdownStudy(List.of(1)), 1), ShootdownStudy.Row.class);

        assertThat(rows).hasSize(3 * 2).allMatch(row -> row.readsPerMicro() > 0);
        assertThat(rows)
                .filteredOn(row -> row.unmapRate() > 0)
                .allSatisfy(row -> assertThat(row.shootdownsPerUnmap())
                        .isEqualTo(
                                switch (row.mode()) {
                                    case "eager" -> 66;
                                    case "batched" -> 3;
                                    default -> 0;
                                }));
    }

    @Test
    void batchedFreesCountsFewerRefillsAndShootdownsForLargerBatches() {
        List<BatchedFreesStudy.Row> rows =
                Requests.rows(run(new BatchedFreesStudy(), null), BatchedFreesStudy.Row.class);

        assertThat(rows).hasSize(15);
        assertThat(rows.get(0).refillsPerThousand())
                .isGreaterThan(10 * rows.get(4).refillsPerThousand());
        assertThat(rows.get(10).shootdownsPerThousand())
                .isGreaterThan(10 * rows.get(14).shootdownsPerThousand());
        assertThat(rows.subList(0, 10)).allMatch(row -> row.shootdownsPerThousand() == 0);
    }

    @Test
    void aDifferenceBetweenModesCountsOnlyIfTheRoundsAreApart() {
        List<Conclusion> apart =
                ShootdownStudy.conclude(List.of(mode("lazy", 10), mode("eager", 20), mode("batched", 11)), 5);
        List<Conclusion> close =
                ShootdownStudy.conclude(List.of(mode("lazy", 10), mode("eager", 12), mode("batched", 11)), 5);

        assertThat(apart).hasSize(2).allMatch(Conclusion::conclusive);
        assertThat(apart.getLast().text()).contains("20 us in eager mode", "The rounds of batched overlap");
        assertThat(close).noneMatch(Conclusion::conclusive);
    }

    @Test
    void theBatchThatIsEnoughIsTheFirstToMatchTheLargest() {
        Conclusion gain = BatchedFreesStudy.conclude(List.of(size(1, 5), size(4, 7), size(16, 9), size(64, 10)));
        Conclusion none = BatchedFreesStudy.conclude(List.of(size(1, 9), size(64, 10)));

        assertThat(gain.conclusive()).isTrue();
        assertThat(gain.text()).contains("at 16 already overlap those at 64");
        assertThat(none.conclusive()).isFalse();
    }

    private static ShootdownStudy.Row mode(String mode, double figure) {
        return new ShootdownStudy.Row(
                mode, 1, 5, figure, figure - 1, figure + 1, 5, figure, figure - 1, figure + 1, 0, 0);
    }

    private static BatchedFreesStudy.Row size(int size, double speed) {
        return new BatchedFreesStudy.Row("freeBatch", 1, size, speed, speed - 1, speed + 1, 1000.0 / size, 0);
    }

    private static StudyResult run(Study study, Integer rate) {
        StudyResult result = study.run(Requests.of(null, new LiveOptions(ConfigFile.NONE, rate, Duration.ofMillis(1))));
        assertThat(result.figures()).isNotEmpty();
        assertThat(result.toString()).doesNotContain("NaN", "Infinity");
        return result;
    }
}
