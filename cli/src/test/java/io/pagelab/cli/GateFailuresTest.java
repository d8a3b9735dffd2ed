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
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOPredicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Forks that throw, die and hang, and a gate that is stopped or killed. */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class GateFailuresTest {
    private static final int MOST_TRIES = 4;
    private static final String SUITE = """
            static final Path MARK = Path.of(System.getProperty("mark"));

            @Benchmark public void fine() throws Exception { Thread.sleep(5); }
            @Benchmark public void throwsUp() { if (BROKEN) throw new IllegalStateException("out of luck"); }
            @Benchmark public void halts() { if (BROKEN) Runtime.getRuntime().halt(7); }
            @Benchmark public void exitsQuietly() { if (BROKEN) Runtime.getRuntime().halt(0); }
            @Benchmark public void hangs() { while (BROKEN && MARK != null) Thread.onSpinWait(); }

            @State(Scope.Thread) public static class SecondTime {
                @Setup public void count() throws Exception { if (BROKEN) Files.createFile(MARK); }
            }
            @Benchmark public void failsLater(SecondTime fork) throws Exception { Thread.sleep(5); }

            @State(Scope.Thread) public static class Stuck {
                @Setup public void count() throws Exception {
                    if (BROKEN && !MARK.toFile().createNewFile()) Thread.sleep(1_000_000);
                }
            }
            @Benchmark public void waitsLater(Stuck fork) throws Exception { Thread.sleep(5); }
            """;

    @TempDir
    static Path projects;

    private static Path sound;
    private static Path broken;

    @TempDir
    Path folder;

    @BeforeAll
    static void build() throws IOException {
        sound = JmhProject.build(projects.resolve("sound"), "static final boolean BROKEN = false;" + SUITE);
        broken = JmhProject.build(projects.resolve("broken"), "static final boolean BROKEN = true;" + SUITE);
    }

    @AfterEach
    void noProcessIsLeft() {
        assertThat(ProcessHandle.current().descendants()).isEmpty();
    }

    @Test
    @Tag("slow")
    void aCandidateThatFailsIsMissingAndTheOtherRowsGoOn() throws IOException {
        Finished gate = withEnoughTime(
                3,
                seconds -> gate(
                        sound,
                        broken,
                        mark(),
                        "--exclude",
                        "waitsLater",
                        "--timeout",
                        seconds + "s",
                        "--minutes",
                        60,
                        "--threshold",
                        150,
                        "--out",
                        out()),
                GateFailuresTest::tookNoSlowForkForAHang);

        assertThat(gate.exitCode()).as(gate.err()).isEqualTo(ExitCode.FINDING);
        assertThat(verdictsOf(gate.json()))
                .containsOnly(
                        entry("fine", "unchanged"),
                        entry("throwsUp", "missing"),
                        entry("halts", "missing"),
                        entry("exitsQuietly", "missing"),
                        entry("hangs", "missing"),
                        entry("failsLater", "missing"));
        Map<String, JsonNode> rows = rowsOf(gate.json());
        assertThat(rows.get("throwsUp").get("note").asText()).contains("IllegalStateException: out of luck");
        assertThat(rows.get("halts").get("note").asText()).contains("exit code 7");
        assertThat(rows.get("hangs").get("note").asText()).contains("hung");
        assertThat(rows.get("failsLater").get("note").asText()).contains("failed in pair 2");
        assertThat(rows.get("failsLater").hasNonNull("allocation")).isFalse();
        assertThat(rows.get("fine").hasNonNull("allocation")).isTrue();
        assertThat(rowsOf(pairsIn(out())).get("failsLater").get("pairs")).hasSize(1);
        assertThat(out().resolve("failure-6.log")).content().contains("at acme.Suite.throwsUp");
    }

    @Test
    @Tag("slow")
    void aFarSlowerCandidateDoesNotPassByUsingUpTheTime() throws IOException {
        // Only its first fork ends, and one pair settles nothing.
        Path stalling = JmhProject.build(folder.resolve("stalling"), """
                static final Path MARK = Path.of(System.getProperty("mark"));
                @Setup public void stall() throws Exception {
                    if (Files.exists(MARK)) { Thread.sleep(Long.MAX_VALUE); }
                    Files.createFile(MARK);
                }
                @Benchmark public void fine() throws Exception { Thread.sleep(100); }
                """);

        Finished gate = withEnoughTime(
                4,
                seconds -> gateFor(seconds, stalling, "fine"),
                tried -> tried.out().contains("times as slow"));

        assertThat(gate.exitCode()).as(gate.err()).isEqualTo(ExitCode.FAILED);
        assertThat(gate.out()).contains("times as slow, but the time ran out after 1 pair");
    }

    @Test
    @Tag("slow")
    void aHangThatTheEndOfTheTimeCutsShortIsNoPass() throws IOException {
        // The hang must outlast four pairs, so the first may take only a fifth of the time.
        Finished gate = withEnoughTime(
                7,
                seconds -> gateFor(seconds, broken, "waitsLater"),
                tried -> tried.out().contains("hung"));

        assertThat(gate.exitCode()).isEqualTo(ExitCode.FAILED);
        assertThat(gate.out()).contains("seems to have hung in its last pair");
    }

    @Test
    void aBaselineThatFailsIsAFailureOfTheRunAlsoOnceMerged() {
        Finished gate = gate(broken, sound, "throwsUp", mark(), "--shard", "1/1", "--out", out());
        Finished merged = Finished.pagelab("merge", out().toString());

        assertThat(List.of(gate, merged)).allSatisfy(finished -> {
            assertThat(finished.exitCode()).isEqualTo(ExitCode.FAILED);
            assertThat(finished.out()).contains("The baseline failed in pair 1", "out of luck");
        });
    }

    @Test
    @Tag("slow")
    void theSidesDoNotShareTheirTemporaryFiles() throws IOException {
        Path locking = JmhProject.build(folder.resolve("locking"), """
                static final Path LOCK = Path.of(System.getProperty("java.io.tmpdir"), "lock");
                @Setup public void lock() throws Exception { Files.createFile(LOCK); }
                @TearDown public void unlock() throws Exception { Files.delete(LOCK); }
                @Benchmark public void fine() throws Exception { Thread.sleep(5); }
                """);

        Finished gate = gate(locking, locking, "--threshold", 150);

        assertThat(gate.exitCode()).as(gate.out()).isEqualTo(ExitCode.DONE);
    }

    @Test
    @Tag("slow")
    void aThreadLeftRunningIsNoHang() throws IOException {
        Path untidy = JmhProject.build(folder.resolve("untidy"), """
                @Setup public void start() { java.util.concurrent.Executors.newFixedThreadPool(1).execute(() -> {}); }
                @Benchmark public void fine() throws Exception { Thread.sleep(5); }
                """);

        Finished gate = gate(untidy, untidy, "--timeout", "120s", "--threshold", 150);

        assertThat(gate.exitCode()).as(gate.out()).isEqualTo(ExitCode.DONE);
    }

    @Test
    @Tag("slow")
    void aSignalLeavesNothingBehindAndKeepsTheFinishedPairs() throws Exception {
        Process pagelab = startAndAwaitAPair();
        List<ProcessHandle> children = pagelab.descendants().toList();

        // As a terminal does: to the forks too, and here to them first.
        children.forEach(ProcessHandle::destroy);
        pagelab.toHandle().destroy();
        Finished stopped = Finished.await(pagelab);

        assertThat(stopped.exitCode()).as(stopped.err()).isEqualTo(143);
        assertThat(stopped.out()).contains("stopped early").doesNotContain("failed in pair");
        assertThat(stopped.json().at("/rows/0/slowdown").isNumber()).isTrue();
        assertThat(out().resolve("index.html")).exists();
        assertThat(folder.resolve("tmp")).isEmptyDirectory();
        awaitEndOf(children);
    }

    @Test
    @Tag("slow")
    void aKilledGateTakesItsForksAlongAndKeepsTheFinishedPairs() throws Exception {
        Process pagelab = startAndAwaitAPair();
        List<ProcessHandle> children;
        do {
            children = pagelab.descendants().toList();
        } while (children.size() < 4 && pagelab.isAlive());

        pagelab.destroyForcibly().waitFor();

        awaitEndOf(children);
        assertThat(pairsIn(out()).at("/rows/0/pairs")).isNotEmpty();
    }

    /** Only time tells a hang from a slow fork, so a machine that was too busy for a limit gets three times as much. */
    private Finished withEnoughTime(int seconds, IOFunction<Integer, Finished> run, IOPredicate<Finished> sufficed)
            throws IOException {
        Finished gate = run.apply(seconds);
        for (int tries = 1, longer = 3 * seconds; tries < MOST_TRIES && !sufficed.test(gate); tries++, longer *= 3) {
            Files.deleteIfExists(folder.resolve("mark"));
            gate = run.apply(longer);
        }
        return gate;
    }

    /** No iteration reaches its own limit before the time is up. */
    private Finished gateFor(int seconds, Path candidate, String benchmark) {
        return gate(sound, candidate, benchmark, mark(), "--minutes", seconds / 60.0, "--timeout", 2 * seconds + "s");
    }

    private static boolean tookNoSlowForkForAHang(Finished gate) throws IOException {
        return !gate.out().isEmpty()
                && gate.json().get("failures").isEmpty()
                && rowsOf(gate.json()).entrySet().stream()
                        .allMatch(row -> row.getKey().equals("hangs")
                                || !row.getValue().get("note").asText().contains("hung"));
    }

    private Process startAndAwaitAPair() throws IOException, InterruptedException {
        List<String> options = List.of("-Djava.io.tmpdir=" + Files.createDirectory(folder.resolve("tmp")));
        Process pagelab = Finished.inOwnJvm(
                        options, Gates.line(sound, sound, "fine", mark(), "--calibrate", "--out", out()))
                .start();
        while (Files.notExists(out().resolve("pairs.json")) && pagelab.isAlive()) {
            Thread.sleep(20);
        }
        return pagelab;
    }

    /** An orphan that nobody reaps still counts as alive, but has no command any more. */
    private static void awaitEndOf(List<ProcessHandle> processes) throws InterruptedException {
        assertThat(processes).isNotEmpty();
        while (processes.stream().anyMatch(process -> process.info().command().isPresent())) {
            Thread.sleep(20);
        }
    }

    private String mark() {
        return "--jvm-arg=-Dmark=" + folder.resolve("mark");
    }

    private Path out() {
        return folder.resolve("out");
    }
}
