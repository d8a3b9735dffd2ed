package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.pagelab.report.result.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HistoryCommandTest {
    private static final int RESULTS = 12;

    private final Random random = new Random(1);

    @TempDir
    Path folder;

    @TempDir
    Path elsewhere;

    private Map<String, Object> row(String method, double score, String unit, double bytes, String jdk) {
        return Map.of(
                "benchmark",
                "org.acme.Parser." + method,
                "mode",
                unit.startsWith("ops") ? "thrpt" : "avgt",
                "threads",
                1,
                "jdkVersion",
                jdk,
                "primaryMetric",
                Map.of("score", score * (1 + 0.005 * random.nextGaussian()), "scoreUnit", unit),
                "secondaryMetrics",
                Map.of("gc.alloc.rate.norm", Map.of("score", bytes + random.nextDouble() / 100, "scoreUnit", "B/op")));
    }

    private Map<String, Object> row(String method, double nanos) {
        return row(method, nanos, "ns/op", 0, "25");
    }

    /** Gets 20 % slower at the eighth result. */
    private List<Object> stepping(int number) {
        return List.of(row("parse", number < 8 ? 100 : 120), row("steady", 50));
    }

    /** Writes the results numbered from 1. */
    private void write(IntFunction<String> name, IntFunction<List<Object>> rows) throws IOException {
        for (int number = 1; number <= RESULTS; number++) {
            Path file = folder.resolve(name.apply(number));
            Files.createDirectories(file.getParent());
            Files.writeString(file, Json.write(rows.apply(number)));
            Files.setLastModifiedTime(file, FileTime.from(Instant.ofEpochSecond(3600L * number)));
        }
    }

    private void write(IntFunction<List<Object>> rows) throws IOException {
        write(number -> number + ".json", rows);
    }

    private Finished history(String... flags) {
        return pagelab(Stream.concat(Stream.of("history", folder.toString()), Stream.of(flags))
                .toArray(String[]::new));
    }

    private JsonNode onlyChange(int exitCode, String... flags) throws IOException {
        Finished finished =
                history(Stream.concat(Stream.of("--json"), Stream.of(flags)).toArray(String[]::new));
        assertThat(finished.exitCode()).as(finished.err()).isEqualTo(exitCode);
        assertThat(finished.json().get("changes")).hasSize(1);
        return finished.json().at("/changes/0");
    }

    private void assertRefused(Finished finished, String... words) {
        assertThat(finished.err()).contains(words).doesNotContain("Exception");
        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.out()).isEmpty();
    }

    private String git(String... arguments) throws Exception {
        List<String> command = new ArrayList<>(List.of(
                "git", "-C", elsewhere.toString(), "-c", "user.name=test", "-c", "user.email=test@example.org"));
        command.addAll(List.of(arguments));
        Finished finished = Finished.await(new ProcessBuilder(command).start());
        assertThat(finished.exitCode()).as(finished.err()).isZero();
        return finished.out().strip();
    }

    @Test
    void aStandingStepIsNamedAndFails() throws IOException {
        write(this::stepping);

        JsonNode change = onlyChange(1);

        assertThat(Stream.of("benchmark", "kind", "verdict", "standing", "from", "at")
                        .map(field -> change.get(field).asText()))
                .containsExactly("org.acme.Parser.parse", "step", "regressed", "true", "7", "8");
        assertThat(change.get("slowdown").asDouble()).isCloseTo(0.2, within(0.01));
        assertThat(history().out()).contains("step at 8", "A regression stands in 1 of 2 rows", "from 1 to 12");
    }

    @Test
    void aRegressionIsAcceptedByAThresholdOrByStartingAfterIt() throws IOException {
        write(this::stepping);
        Path limits = Files.writeString(elsewhere.resolve("limits"), "Parser.parse time=25%\n");

        assertThat(history("--threshold", "25").exitCode()).isZero();
        assertThat(history("--thresholds", limits.toString()).exitCode()).isZero();
        assertThat(history("--since", "8").exitCode()).isZero();
        assertRefused(history("--since", "99"), "no result is named '99'");
    }

    @Test
    void fallingThroughputCreepsUpAndRisingThroughputPasses() throws IOException {
        write(number -> List.of(row("parse", 1e6 * Math.pow(0.985, number), "ops/s", 0, "25")));
        assertThat(onlyChange(1).get("kind").asText()).isEqualTo("creep");

        write(number -> List.of(row("parse", number < 7 ? 1e6 : 2e6, "ops/s", 0, "25")));
        assertThat(onlyChange(0).get("verdict").asText()).isEqualTo("improved");
    }

    @Test
    void anAllocationThatStartsFromZeroFails() throws IOException {
        write(number -> List.of(row("parse", 100, "ns/op", number < 5 ? 0 : 24, "25")));

        JsonNode change = onlyChange(1);

        assertThat(change.get("metric").asText()).isEqualTo("allocation");
        assertThat(change.get("after").asDouble()).isCloseTo(24, within(0.1));
    }

    @Test
    void anAllocationTooNoisyToJudgeIsListed() throws IOException {
        write(_ -> List.of(row("parse", 100, "ns/op", 1000 + 20 * random.nextGaussian(), "25")));

        Finished finished = history("--strict");

        assertThat(finished.exitCode()).isEqualTo(3);
        assertThat(finished.out()).contains(", allocation");
    }

    @Test
    void anotherUnitOrFormatIsNoChange() throws IOException {
        write(number -> List.of(number < 5 ? row("parse", 2000) : row("parse", 2, "us/op", 0, "25")));
        for (int number = 13; number <= 16; number++) {
            Files.writeString(folder.resolve(number + ".txt"), """
                    Benchmark     Mode  Cnt  Score   Error  Units
                    Parser.parse  avgt    5  3,000 ± 0,010  us/op
                    """);
        }

        JsonNode change = onlyChange(1);

        assertThat(change.get("at").asText()).isEqualTo("13");
        assertThat(change.get("before").asDouble()).isCloseTo(2, within(0.02));
    }

    @Test
    void aNewJdkIsNamedAtItsStep() throws IOException {
        write(number -> List.of(row("parse", number < 6 ? 100 : 130, "ns/op", 0, number < 6 ? "21" : "25")));

        assertThat(onlyChange(1).at("/alsoChanged/0").asText()).isEqualTo("JDK 21 to 25");
        assertThat(history().out()).contains("The JDK changed: 21 to 25 at 6.");
    }

    @Test
    void rowsThatComeAndGoFailNothing() throws IOException {
        write(number -> List.of(row("steady", 50), number <= 9 ? row("old", number < 5 ? 10 : 20) : row("young", 10)));

        assertThat(onlyChange(0).get("standing").asBoolean()).isFalse();
        assertThat(history().out()).contains("so not judged: Parser.old", "with fewer than 6 results: 1 row");
        assertThat(history("--strict").exitCode()).isEqualTo(3);
    }

    @Test
    void aSlowNewestResultIsPointedOutButFailsNothingYet() throws IOException {
        write(number -> List.of(row("parse", number < RESULTS ? 100 : 200)));

        Finished finished = history();

        assertThat(finished.out()).contains("Too recent to judge");
        assertThat(finished.exitCode()).isZero();
    }

    @Test
    void strayFilesAreListedAndItsOwnOutputIsNeverRead() throws IOException {
        write(number -> "run-" + number + "/jmh.json", this::stepping);
        for (String stray :
                List.of("README.md", "notes.txt", "LICENSE", ".gitignore", "run-3/jmh.log", "chart-1.png")) {
            Files.writeString(folder.resolve(stray), "not a result");
        }
        Files.createSymbolicLink(folder.resolve("latest"), Path.of("run-12"));

        for (Path out : List.of(folder, folder.resolve("trends"), folder)) {
            assertThat(onlyChange(1, "--out", out.toString()).get("at").asText())
                    .isEqualTo("run-8");
        }

        assertThat(history("--json").json().get("skipped"))
                .extracting(JsonNode::asText)
                .containsExactly(
                        "LICENSE",
                        "README.md",
                        "chart-1.png",
                        "history.json",
                        "index.html",
                        "latest",
                        "notes.txt",
                        "trends");
        assertThat(folder.resolve("history.json")).content().contains("\"formatVersion\" : 1");
    }

    @ParameterizedTest
    @CsvSource({
        "5.json, '[{\"benchmark\":', cut short",
        "5.json, '', empty",
        "broken.json, '[]', no",
        "13.csv, hello, no results"
    })
    void aDamagedResultIsRefusedByName(String name, String content, String cause) throws IOException {
        write(this::stepping);
        Files.writeString(folder.resolve(name), content);

        assertRefused(history(), folder.resolve(name) + ": ", cause);
    }

    @Test
    void aFolderWithoutResultsIsRefused() {
        assertRefused(history(), "holds no JMH result");
        assertRefused(pagelab("history", folder.resolve("absent").toString()), "no such folder");
    }

    @Test
    void commitHashesAreOrderedByGitOrByTimeButNeverSilentlyByName() throws Exception {
        git("init");
        List<String> hashes = new ArrayList<>();
        for (int number = 1; number <= RESULTS; number++) {
            git("commit", "--allow-empty", "--no-gpg-sign", "-m", "change");
            hashes.add(git("rev-parse", "--short=10", "HEAD"));
        }
        git("tag", "v1.0", hashes.set(2, "v1.0"));
        write(number -> hashes.get(number - 1) + "/jmh.json", this::stepping);

        assertRefused(history(), "commit hashes have no order", "--git");
        assertThat(onlyChange(1, "--git", elsewhere.toString()).get("at").asText())
                .isEqualTo(hashes.get(7));
        assertThat(onlyChange(1, "--order", "time").get("at").asText()).isEqualTo(hashes.get(7));
        assertThat(history("--order", "name").out()).contains("Only a commit hash decides");
        git("reset", "--soft", "HEAD~");
        assertRefused(history("--git", elsewhere.toString()), hashes.getLast(), "names no single commit");
        assertRefused(history("--git", folder.resolve("absent").toString()), "git cannot list its commits");
    }

    @ParameterizedTest
    @CsvSource({"c%06d.json", "%d-%x.json", "2025-01-%02d_%x/result.json", "v1.%d.0", "Build %d.JSON"})
    void namesThatCountAreSortedWithoutDoubt(String pattern) throws IOException {
        write(
                number -> String.format(Locale.ROOT, pattern, number, random.nextLong() | Long.MIN_VALUE),
                this::stepping);

        assertThat(onlyChange(1).get("index").asInt()).isEqualTo(7);
        assertThat(history("--json").json().get("warnings")).isEmpty();
    }

    @Test
    void datesThatEndWithTheYearAreRefused() throws IOException {
        write(number -> "01-" + number + "-2025.json", this::stepping);

        assertRefused(history(), "Put the year first");
    }

    @Test
    void hostileNamesStayText() throws IOException {
        write(
                number -> "<img src=x>\033[2J" + number + ".json",
                number -> List.of(row("<img src=y>", number < 8 ? 100 : 120)));

        assertThat(history("--out", elsewhere.toString()).out())
                .contains("<img src=x>\\u001B[2J8")
                .doesNotContain("\033");
        assertThat(elsewhere.resolve("index.html"))
                .content()
                .contains("&lt;img src=y&gt;")
                .doesNotContain("<td><img", "at <img");
    }

    @Test
    void theManualHasEveryFlag() throws IOException {
        assertThat(Files.readString(Path.of("../docs/history.md")))
                .contains(Pattern.compile("--(?!help|version)[a-z]+")
                        .matcher(pagelab("history", "--help").out())
                        .results()
                        .map(flag -> "`" + flag.group())
                        .toList());
    }
}
