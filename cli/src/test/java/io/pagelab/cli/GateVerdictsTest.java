package io.pagelab.cli;

import static io.pagelab.cli.Gates.gate;
import static io.pagelab.cli.Gates.pairsIn;
import static io.pagelab.cli.Gates.rowsOf;
import static io.pagelab.cli.Gates.verdictsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sides differ tenfold or not at all, and the threshold is wide, so that no noise can change a verdict. */
class GateVerdictsTest {
    private static final String SUITE = """
            static void nap(int millis) throws Exception { Thread.sleep(millis); }
            static void onlyInTheCandidate(long until) { while (System.nanoTime() < until) { Math.log(until); } }

            @Benchmark public void slowerThroughput() throws Exception { nap(SLOW ? 20 : 2); }
            @Benchmark @BenchmarkMode(Mode.AverageTime) @Measurement(batchSize = 1000)
            public void faster() throws Exception { nap(SLOW ? 2 : 20); }
            @Benchmark @BenchmarkMode(Mode.SampleTime) public void same() throws Exception { nap(5); }
            @Benchmark @BenchmarkMode(Mode.SingleShotTime) @Warmup(iterations = 0) @Measurement(iterations = 2)
            public void slowerShot() throws Exception { nap(SLOW ? 100 : 10); }
            @Benchmark public Object hungrier() throws Exception { nap(5); return new byte[SLOW ? 200_000 : 100_000]; }
            @Benchmark public void spins() throws Exception {
                nap(1);
                if (SLOW) { onlyInTheCandidate(System.nanoTime() + 10_000_000); }
            }

            @State(Scope.Thread) public static class Journal {
                @Param("") public String file;
                @Param({"<b>\\"a\\",=1"}) public String odd;
                @Setup(Level.Iteration) public void begin() throws Exception { note(SLOW ? "C" : "B"); }
                @TearDown(Level.Iteration) public void end() throws Exception { note(SLOW ? "c" : "b"); }
                void note(String letter) throws Exception {
                    Files.writeString(Path.of(file), System.getProperty("own.flag") + letter, StandardOpenOption.APPEND);
                }
            }
            @Benchmark @Fork(jvmArgs = "-Down.flag=") public void turns(Journal journal) throws Exception { nap(5); }
            """;

    @TempDir
    static Path projects;

    private static Path baseline;
    private static Path candidate;

    @TempDir
    Path out;

    @BeforeAll
    static void build() throws IOException {
        baseline = JmhProject.build(
                projects.resolve("baseline"),
                "static final boolean SLOW = false; @Benchmark public void dropped() {}" + SUITE);
        candidate = JmhProject.build(
                projects.resolve("candidate"),
                "static final boolean SLOW = true; @Benchmark public void added() {}" + SUITE);
    }

    @Test
    @Tag("slow")
    void eachModeIsJudgedInItsOwnDirectionAndAllocationToo() throws IOException {
        Finished gate = gate(baseline, candidate, "--exclude", "turns|spins", "--threshold", 150, "--out", out);

        assertThat(gate.exitCode()).as(gate.err()).isEqualTo(ExitCode.FINDING);
        assertThat(verdictsOf(gate.json()))
                .containsOnly(
                        entry("slowerThroughput", "regressed"),
                        entry("slowerShot", "regressed"),
                        entry("faster", "improved"),
                        entry("same", "unchanged"),
                        entry("hungrier", "regressed"),
                        entry("dropped", "missing"),
                        entry("added", "new"));
        JsonNode slower = rowsOf(gate.json()).get("slowerThroughput");
        assertThat(slower.get("slowdown").asDouble())
                .isStrictlyBetween(
                        slower.get("low").asDouble(), slower.get("high").asDouble());
        JsonNode harnessAlone = slower.get("allocation");
        assertThat(harnessAlone.get("candidate").asDouble())
                .isStrictlyBetween(0.0, harnessAlone.get("tolerance").asDouble());
        assertThat(out.resolve("index.html")).content().contains("slowerThroughput");
        assertThat(pairsIn(out).get("rows")).hasSize(5);
    }

    @Test
    @Tag("slow")
    void aRuntimeThatCannotCountBytesIsJudgedByTimeAlone() throws IOException {
        String withoutJdkManagement = "--jvm-arg=--limit-modules=java.se,jdk.unsupported";

        Finished gate = gate(baseline, candidate, "same", withoutJdkManagement, "--threshold", 150);

        assertThat(gate.exitCode()).as(gate.out() + gate.err()).isEqualTo(ExitCode.DONE);
        assertThat(gate.json().at("/rows/0").hasNonNull("allocation")).isFalse();
    }

    @Test
    void inLockStepTheSidesTakeTurnsAndEitherMayGoFirst() throws IOException {
        // The one warm-up runs on both sides at once.
        String onePair = "[BCbc]{4}(?:(?:BbCc){3}|(?:CcBb){3})";

        String journal = journalOf();

        assertThat(journal).matches("(?:" + onePair + "){4,}");
        List<String> firstMeasured = List.of(journal.split("(?<=\\G.{16})")).stream()
                .map(pair -> pair.substring(4, 5))
                .toList();
        assertThat(firstMeasured).contains("B", "C");
    }

    @Test
    @Tag("slow")
    void alternatingForksNeverOverlap() throws IOException {
        assertThat(journalOf("--alternate")).matches("(?:(?:Bb){4}(?:Cc){4}|(?:Cc){4}(?:Bb){4}){4,}");
    }

    @Test
    @Tag("slow")
    void shardsMergeIntoOneVerdict() throws IOException {
        String rows = "slowerThroughput|same|added";
        for (int shard = 1; shard <= 4; shard++) {
            gate(baseline, candidate, rows, "--threshold", 150, "--shard", shard + "/4", "--out", shardOut(shard));
        }

        Finished merged = Finished.pagelab("merge", shardOut(1), shardOut(2), shardOut(3), shardOut(4), "--json");
        Finished partial = Finished.pagelab("merge", shardOut(1), shardOut(2), shardOut(4));

        assertThat(merged.exitCode()).as(merged.err()).isEqualTo(ExitCode.FINDING);
        assertThat(verdictsOf(merged.json()))
                .containsOnly(
                        entry("slowerThroughput", "regressed"), entry("same", "unchanged"), entry("added", "new"));
        assertThat(partial.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
    }

    @Test
    @Tag("slow")
    void aRegressedRowGetsAFlameGraphThatNamesTheNewWork() throws IOException {
        Finished gate = gate(baseline, candidate, "spins", "--profile", "wall", "--out", out);

        assertThat(gate.exitCode()).as(gate.err()).isEqualTo(ExitCode.FINDING);
        assertThat(out.resolve("profile-1.html")).content().contains("onlyInTheCandidate");
        assertThat(out.resolve("index.html")).content().contains("href=\"./profile-1.html\"");
    }

    @Test
    @Tag("slow")
    void calibrationRunsTheBaselineAgainstItself() throws IOException {
        // It uses all the time that it is given, so only a machine that ran too few pairs in it gets more.
        Finished gate = calibrateFor(0.05);
        for (double minutes = 0.15;
                minutes < 2 && gate.json().at("/calibration/rows/0/pairs").asInt() < 3;
                minutes *= 3) {
            gate = calibrateFor(minutes);
        }

        assertThat(gate.exitCode()).as(gate.err()).isEqualTo(ExitCode.DONE);
        JsonNode row = gate.json().at("/calibration/rows/0");
        assertThat(row.get("pairs").asInt()).isPositive();
        assertThat(row.get("noise").asDouble()).isStrictlyBetween(0.0, 1.0);
        assertThat(gate.json().get("detectable")).isEqualTo(row.get("detectable"));
    }

    @Test
    void aRowThatTheTimeNeverReachedIsNoPass() throws IOException {
        Finished gate = gate(baseline, candidate, "same", "--minutes", 0.0001);

        assertThat(gate.exitCode()).isEqualTo(ExitCode.FAILED);
        assertThat(gate.out()).contains("The time ran out before the first pair of 1 row");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nothingLikeIt | --seed    | 1      | no benchmark of either side matches 'nothingLikeIt'
            dropped       | --seed    | 1      | no row in common
            same(         | --seed    | 1      | not a regular expression
            same          | --param   | size=1 | no selected benchmark has a parameter named 'size'
            same          | --shard   | 0/2    | I runs from 1 to N
            same          | --minutes | NaN    | --minutes must be above 0
            same          | --profile | cpu    | --profile needs --out
            """)
    void badRequestsAreNamed(String regex, String flag, String value, String cause) {
        Finished gate = gate(baseline, candidate, regex, flag, value);

        assertThat(gate.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
        assertThat(gate.err()).contains(cause).hasLineCount(1);
    }

    @Test
    void jarsThatCannotRunAreNamed() throws IOException {
        Path text = Files.writeString(out.resolve("text.jar"), "not a zip");
        Path library;
        try (var jars = Files.newDirectoryStream(baseline, "jopt*")) {
            library = jars.iterator().next();
        }

        assertThat(gate(baseline, out.resolve("absent.jar")).err()).contains("absent.jar: no such file");
        assertThat(gate(baseline, text).err()).contains("text.jar is not a jar");
        assertThat(gate(baseline, library).err()).contains("holds no JMH benchmarks");
        assertThat(gate(baseline, candidate.resolve("suite.jar")).err()).contains("does not bring JMH along");
    }

    private static Finished calibrateFor(double minutes) {
        return gate(baseline, candidate, "slowerThroughput", "--calibrate", "--minutes", minutes);
    }

    private String journalOf(String... flags) throws IOException {
        Path journal = Files.createFile(out.resolve("journal"));
        List<Object> line = new ArrayList<>(List.of("turns", "--param", "file=" + journal));
        line.addAll(List.of("--threshold", 150, "--seed", 1));
        line.addAll(List.of(flags));

        Finished gate = gate(baseline, candidate, line.toArray());

        assertThat(gate.exitCode()).as(gate.err() + gate.out()).isEqualTo(ExitCode.DONE);
        assertThat(gate.json().at("/rows/0/params/odd").asText()).isEqualTo("<b>\"a\",=1");
        return Files.readString(journal);
    }

    private String shardOut(int shard) {
        return out.resolve("shard-" + shard).toString();
    }
}
