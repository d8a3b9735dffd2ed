package io.pagelab.replay.study;

import static io.pagelab.replay.study.Requests.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.input.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolioStudiesTest {
    @Test
    void eachHeuristicWinsItsWorkload() {
        StudyResult result = Studies.run("fit", Requests.of(null, LiveOptions.NONE));

        assertThat(result.findings().subList(0, 4))
                .map(finding -> finding.topic() + ": " + finding.text().replaceAll(".* (\\w+) fit wins.*", "$1"))
                .containsExactly("buffers: first", "stream: next", "recurring: best", "gaps: worst");
        assertThat(rows(result, FitStudy.Row.class)).allMatch(row -> row.misfits() < row.requests() / 2);
    }

    @Test
    void foliosSaveFaultsOnNeighboursAndWasteWhatLiesBetweenThem(@TempDir Path folder) throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), "0\n1\n2\n3\n70\n0\n");

        StudyResult result = Studies.run("folios", Requests.of(trace.toString(), LiveOptions.NONE, "512"));

        assertThat(rows(result, FoliosStudy.Row.class))
                .map(row -> Words.text("%d: %d, %.1f", row.folioPages(), row.faults(), row.wastedPercent()))
                .containsExactly("1: 5, 0.0", "4: 2, 37.5", "16: 2, 84.4", "64: 2, 96.1", "512: 1, 99.0");
    }

    @Test
    void foliosRefusesPagesWithoutAPlaceAndAPoolWithoutRoom(@TempDir Path folder) throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), (1L << 50) + "\n");

        assertThatThrownBy(() -> Studies.run("folios", Requests.of(trace.toString(), LiveOptions.NONE)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("below 2^40");
        assertThatThrownBy(() -> Studies.run("folios", Requests.of("loop:accesses=9", LiveOptions.NONE, "3")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("from 4");
    }
}
