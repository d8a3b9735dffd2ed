package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StressCommandTest {
    private static final String ONE_TEST = "^PinVersusEvictStress$";

    @TempDir
    Path out;

    @Test
    void aRealTestPassesAndExplainsItselfInTheReport() throws Exception {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "Needs a core for each of two actors");

        Finished finished = Finished.await(
                Finished.inOwnJvm(List.of(), "stress", ONE_TEST, "--mode", "sanity", "--json", "--out", out.toString())
                        .start());

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.err()).doesNotContain("WARNING");
        assertThat(finished.json().toString()).contains("\"passed\":1,\"failed\":0,\"skipped\":0");
        assertThat(out.toFile().list()).containsExactlyInAnyOrder("index.html", "stress.json", "run.json");
        assertThat(Files.readString(out.resolve("index.html"))).contains("1 of 1 stress test passed", "never seen");
    }

    @Test
    @Tag("slow")
    void aRunInWhichEveryTestIsSkippedHasFailed() throws Exception {
        Finished finished = Finished.await(Finished.inOwnJvm(List.of("-XX:ActiveProcessorCount=1"), "stress", ONE_TEST)
                .start());

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.out()).contains("PinVersusEvictStress (skipped)");
        assertThat(finished.err()).contains("no stress test ran");
    }

    @Test
    void aRunThatSelectsNoTestHasFailed() {
        Finished finished = Finished.pagelab("stress", "nothing-has-this-name");

        assertThat(finished.exitCode()).isEqualTo(4);
        assertThat(finished.err()).startsWith("pagelab: no stress test matches").hasLineCount(1);
    }
}
