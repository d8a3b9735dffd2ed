package io.pagelab.bench.performance;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.suite.Keys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.report.view.Table;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PerformanceTest {
    @TempDir
    Path folder;

    private Performance.Request request(String chapter, @Nullable String trace) {
        return new Performance.Request(
                List.of(chapter),
                trace,
                WorkloadOptions.DEFAULT,
                2 << 20,
                Duration.ofMinutes(1),
                1,
                Duration.ofMillis(2),
                page());
    }

    private Path page() {
        return folder.resolve("page.md");
    }

    private static List<Chapter.Exhibit> exhibit(String title) {
        return List.of(new Chapter.Exhibit(title, "", new Table(List.of("a"), 1, List.of())));
    }

    @Test
    @Tag("slow")
    void aChapterIsMeasuredAloneAndTheOthersStay() throws Exception {
        var earlier = new Page(page());
        earlier.replace("micro", exhibit("Kept after"), "");
        earlier.replace("large", exhibit("Outdated"), "");
        earlier.replace("targets", exhibit("Kept before"), "");

        Performance.Result result = new Performance(request("large", null)).run((_, _) -> {});

        assertThat(result.failures()).isEmpty();
        assertThat(result.comparisons()).hasSize(4).allSatisfy(row -> {
            assertThat(row.ours()).isPositive();
            assertThat(row.verdict()).isEqualTo("not installed");
        });
        assertThat(page())
                .content()
                .containsSubsequence(
                        "## Kept before", "## A large data set", "| muninn | 2 |", "1 round", "## Kept after")
                .doesNotContain("Outdated", folder.toString());
    }

    @Test
    void aMatchGivesARatioOfItsSidesOrTheReasonWhyNot() throws Exception {
        String workload = "loop:pages=200,accesses=200";
        var source = new Work.Source("loop", workload, Keys.draw(workload, WorkloadOptions.DEFAULT));
        var read = new Work("read", 100, source);
        List<String> failures = new ArrayList<>();

        try (var matches = new Matches(failures, _ -> {})) {
            matches.play(read, new Timing(0, 1, Duration.ofMillis(5)), List.of(Work.Side.MMAP, Work.Side.RAW));

            assertThat(failures).isEmpty();
            assertThat(matches.compareSpeeds(read, Work.Side.MMAP, Work.Side.RAW, null))
                    .hasSize(2)
                    .allSatisfy(row -> assertThat(requireNonNull(row.ratio()).value())
                            .isCloseTo(requireNonNull(row.ours()) / requireNonNull(row.theirs()), within(1e-6)));
            assertThat(matches.compareSpeeds(new Work("read", 10, source), Work.Side.PAGELAB, Work.Side.MMAP, null))
                    .extracting(Comparison::verdict)
                    .containsOnly("has no memory limit");
        }
    }

    @Test
    void badInputIsRefusedAndAnotherFileIsNeverOverwritten() throws Exception {
        assertThatThrownBy(() -> new Performance(request("lareg", null))).hasMessageContaining("targets, latency");
        assertThatThrownBy(() -> new Performance(request("targets", "loop:pages=9,accesses=9")))
                .hasMessageContaining("9 distinct pages");
        Files.writeString(page(), "# Notes");

        assertThatThrownBy(() -> new Page(page())).isInstanceOf(BadInputException.class);
        assertThat(page()).hasContent("# Notes");
    }

    @Test
    void aTraceIsNamedWithoutItsFolderOrMarkup() {
        assertThat(Page.nameOf("/home/me/a|b <i>.trace.gz")).isEqualTo("a-b -i-.trace.gz");
    }

    @Test
    void theIntervalIsStudentsOnThePairedLogarithms() {
        // The machine's speed changes tenfold between rounds, and one side lost round 3.
        Ratio ratio =
                requireNonNull(Ratio.of(Map.of(0, 1.0, 1, 20.0, 2, 400.0, 3, 5.0), Map.of(0, 1.0, 1, 10.0, 2, 100.0)));

        double margin = Math.pow(2, 4.302653 / Math.sqrt(3));
        assertThat(ratio.rounds()).isEqualTo(3);
        assertThat(ratio.value()).isCloseTo(2, within(1e-9));
        assertThat(ratio.low()).isCloseTo(2 / margin, within(1e-4));
        assertThat(ratio.high()).isCloseTo(2 * margin, within(1e-4));
    }

    @Test
    void aVerdictIsSureOnlyIfTheWholeIntervalAgrees() {
        var ratio = new Ratio(2, 1.5, 3.0, 3);

        assertThat(Stream.of(1.5, 1.8, 2.5, 3.1)
                        .map(bound -> Target.atLeast(bound).verdict(ratio)))
                .containsExactly("met", "met, within the noise", "missed, within the noise", "missed");
        assertThat(Target.atMost(1).verdict(ratio)).isEqualTo("missed");
        assertThat(Target.atLeast(1).verdict(new Ratio(9, null, null, 1))).isEqualTo("met, within the noise");
    }
}
