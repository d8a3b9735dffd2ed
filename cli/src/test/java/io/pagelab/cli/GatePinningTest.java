package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fork notes, as it ends, the processors on which its benchmark thread may run. */
@EnabledOnOs(OS.LINUX)
@Tag("slow")
class GatePinningTest {
    private static final String ONE_PROCESSOR = "[0-9]+";

    @TempDir
    static Path project;

    private static Path jars;

    @TempDir
    Path folder;

    @BeforeAll
    static void build() throws IOException {
        assumeTrue(Runtime.getRuntime().availableProcessors() > 1, "needs two processors");
        jars = JmhProject.build(project, """
                final java.util.concurrent.ExecutorService pool = java.util.concurrent.Executors.newFixedThreadPool(1);
                int iteration;
                static void spin() { for (long end = System.nanoTime() + 3_000_000; System.nanoTime() < end; ) {} }
                static void spawn() throws Exception { Thread t = new Thread(() -> {}); t.start(); t.join(); }

                @Setup(Level.Iteration) public void count() { iteration++; }
                @TearDown public void note() throws Exception {
                    pool.shutdown();
                    String allowed = Files.readString(Path.of("/proc/thread-self/status"))
                            .replaceAll("(?s).*Cpus_allowed_list:.(\\\\S+).*", "$1 ");
                    Files.writeString(Path.of(System.getProperty("notes")), allowed, StandardOpenOption.APPEND);
                }
                @Benchmark public void alone() throws Exception { Thread.sleep(5); }
                @Benchmark public void delegates() throws Exception { pool.submit(Suite::spin).get(); }
                @Benchmark public void spawns() throws Exception { spawn(); Thread.sleep(5); }
                @Benchmark public void spawnsLate() throws Exception { if (iteration > 11) spawn(); Thread.sleep(5); }
                """);
    }

    @Test
    void bothSidesOfAPairGetTheSameProcessor() throws IOException {
        List<String> seats = seatsOf("alone");

        // A stir of the JDK's own threads may leave a pair unpinned, and then both of its sides.
        assertThat(seats).anyMatch(seat -> seat.matches(ONE_PROCESSOR));
        for (int pair = 0; pair < seats.size(); pair += 2) {
            assertThat(seats.get(pair)).isEqualTo(seats.get(pair + 1));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"delegates", "spawns$", "spawnsLate", "alone --unpinned"})
    void aBenchmarkWithThreadsOfItsOwnKeepsTheWholeMachine(String arguments) throws IOException {
        assertThat(seatsOf(arguments.split(" "))).isNotEmpty().noneMatch(seat -> seat.matches(ONE_PROCESSOR));
    }

    private List<String> seatsOf(String... arguments) throws IOException {
        Path notes = Files.createFile(folder.resolve("notes"));
        List<String> line =
                new ArrayList<>(List.of("gate", "--baseline", jars.toString(), "--candidate", jars.toString()));
        line.addAll(
                List.of("--warmups", "10", "--iterations", "6", "--threshold", "1000", "--jvm-arg=-Dnotes=" + notes));
        line.addAll(Gates.LIGHT_JVM);
        line.addAll(List.of(arguments));

        Finished gate = Finished.pagelab(line.toArray(String[]::new));

        assertThat(gate.exitCode()).as(gate.out() + gate.err()).isEqualTo(ExitCode.DONE);
        return List.of(Files.readString(notes).split(" "));
    }
}
