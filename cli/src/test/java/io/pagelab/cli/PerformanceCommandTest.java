package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PerformanceCommandTest {
    @Test
    @Tag("slow")
    void aSectionIsPrintedAsJsonAndWrittenWithItsPage(@TempDir Path out) throws IOException {
        Finished finished =
                pagelab("performance", "micro", "--rounds", "1", "--time", "1ms", "--json", "--out", out.toString());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.json().at("/sections/0/header/0").asText()).isEqualTo("Benchmark");
        assertThat(finished.json().at("/sections/0/rows/0/0").asText()).isEqualTo("tlbHit");
        assertThat(out.resolve("performance.json")).isNotEmptyFile();
        assertThat(out.resolve("index.html")).content().contains("tlbHit");
    }
}
