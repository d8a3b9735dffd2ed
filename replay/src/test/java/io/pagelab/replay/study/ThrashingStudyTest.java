package io.pagelab.replay.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.study.StudyResult.Conclusion;
import io.pagelab.replay.study.ThrashingStudy.Row;
import java.util.List;
import org.junit.jupiter.api.Test;

class ThrashingStudyTest {
    private static final String TRACE = "uniform:pages=400,accesses=20000";

    @Test
    void minTtlTradesRegionsForAnEndToThrashing() {
        StudyResult result = Studies.run("thrashing", Requests.of(TRACE, LiveOptions.NONE));
        List<Row> rows = Requests.rows(result, Row.class);

        assertThat(rows)
                .filteredOn(row -> row.second() <= 8)
                .allMatch(row -> !row.severe() && row.regionsKilled() == 0);
        assertThat(rows)
                .filteredOn(row -> row.second() == 16 && row.minTtlMillis() == 0)
                .hasSize(2)
                .allMatch(row -> row.severe() && row.regions() == 4 && row.accessesPerSecond() < 10_000);
        assertThat(rows)
                .filteredOn(row -> row.second() == 16 && row.minTtlMillis() > 0)
                .hasSize(2)
                .allMatch(row -> !row.severe() && row.regions() == 2 && row.accessesPerSecond() > 45_000);
        assertThat(result.findings())
                .hasSize(2)
                .allMatch(finding -> finding.conclusive() && finding.text().contains("closed 2 of the 4"));
    }

    @Test
    void aPoolThatHoldsEveryRegionSettlesNothing() {
        StudyResult result = Studies.run("thrashing", Requests.of(TRACE, LiveOptions.NONE, "500%"));

        assertThat(result.findings()).noneMatch(Conclusion::conclusive);
        assertThat(Requests.rows(result, Row.class).getLast().regions()).isEqualTo(4);
    }

    @Test
    void theExemptRegionIsRefusedButNeverKilled() {
        StudyResult result = Studies.run("thrashing", Requests.of(TRACE, LiveOptions.NONE, "25%"));

        assertThat(Requests.rows(result, Row.class))
                .filteredOn(row -> row.minTtlMillis() > 0)
                .allMatch(row -> row.regions() >= 1)
                .anyMatch(row -> row.refused() > 0);
    }
}
