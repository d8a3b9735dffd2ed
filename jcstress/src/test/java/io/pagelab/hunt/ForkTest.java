package io.pagelab.hunt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.hunt.check.BadOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ForkTest {
    private static final Duration PATIENT = Duration.ofMinutes(2);

    @Test
    void aFindingComesBackWithItsSeedAndOptions() throws Exception {
        CheckResult result = Specimen.fork(PATIENT).run("model/finding", 7, Duration.ZERO, Map.of("a", "b c"));
        assertThat(result.status()).isEqualTo(Status.FAILED);
        assertThat(result.findings()).singleElement().satisfies(finding -> {
            assertThat(finding.seed()).isEqualTo(7);
            assertThat(finding.options()).containsExactly(Map.entry("a", "b c"));
        });
    }

    @Test
    void thePrefixOfTheClassPathWins(@TempDir Path first) throws Exception {
        Files.writeString(Files.createDirectory(first.resolve("META-INF")).resolve("MANIFEST.MF"), "mine");
        CheckResult result = Specimen.fork(PATIENT, first).run("model/reading", 1, Duration.ZERO, Map.of());
        assertThat(result.status()).isEqualTo(Status.PASSED);
        assertThat(result.outcome().figures()).containsEntry("read", "mine");
    }

    @Test
    void aHangIsAFindingThatShowsVirtualThreadsToo() throws Exception {
        // On a slow machine the dump may come before the sleeper has started; then it gets longer.
        for (Duration grace = Duration.ofMillis(300); ; grace = grace.multipliedBy(3)) {
            CheckResult result = Specimen.fork(grace).run("model/hanging", 1, Duration.ZERO, Map.of());
            assertThat(result.status()).isEqualTo(Status.HUNG);
            String dump = result.findings().getFirst().detail();
            if (dump.contains("sleepForEver") || grace.toSeconds() > 20) {
                assertThat(dump).contains("\"sleeper\" virtual", "sleepForEver").doesNotContain("parent-watch");
                return;
            }
        }
    }

    @Test
    void aCrashIsAFindingWithTheReportOfTheJvm() throws Exception {
        CheckResult result = run("model/crashing");
        assertThat(result.status()).isEqualTo(Status.CRASHED);
        assertThat(result.findings().getFirst().message()).contains("SIG");
        assertThat(result.findings().getFirst().detail()).contains("Problematic frame");
    }

    @Test
    void aCheckThatCannotWorkIsAnErrorAndNoFinding() throws Exception {
        List<CheckResult> results = List.of(run("model/throwing"), run("model/exiting"), run("model/idle"));
        assertThat(results).allSatisfy(result -> {
            assertThat(result.status()).isEqualTo(Status.ERROR);
            assertThat(result.findings()).isEmpty();
        });
        assertThat(results.get(0).reason()).startsWith("it threw java.io.IOException: on purpose in ");
        assertThat(results.get(1).reason()).isEqualTo("its JVM ended with exit code 0 after \"goodbye\"");
        assertThat(results.get(2).reason()).isEqualTo("it ended without a trial");
    }

    @Test
    void aBadOptionOrNameIsTheUsersMistake() {
        assertThatThrownBy(() -> run("model/picky"))
                .isInstanceOf(BadOption.class)
                .hasMessage("model/picky: no such colour");
        assertThatThrownBy(() -> run("stress/Nothing"))
                .isInstanceOf(BadOption.class)
                .hasMessage("there is no check named 'stress/Nothing'");
    }

    private static CheckResult run(String name) throws Exception {
        return Specimen.fork(PATIENT).run(name, 1, Duration.ZERO, Map.of());
    }
}
