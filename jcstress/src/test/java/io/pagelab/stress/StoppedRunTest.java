package io.pagelab.stress;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Ends a run from outside while a test hangs. The run is a JVM of its own, in a folder with spaces in its name. */
@Tag("slow")
class StoppedRunTest {
    private Path folder;
    private Process run;
    private List<ProcessHandle> descendants = List.of();

    static final class Run {
        private Run() {}

        static void main() throws IOException, InterruptedException {
            System.out.println(Specimens.plan("Hanging", Specimens.BRIEF, 1)
                    .run((_, _) -> {})
                    .runFailure()
                    .orElseThrow());
        }
    }

    @BeforeEach
    void startAndAwaitTheFork(@TempDir Path parent) throws Exception {
        folder = Files.createDirectory(parent.resolve("a folder with spaces"));
        run = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Djava.io.tmpdir=" + folder,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Run.class.getName())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        while (!forkHasStarted()) {
            assertThat(run.waitFor(100, TimeUnit.MILLISECONDS))
                    .as("ended early")
                    .isFalse();
        }
        descendants = run.descendants().toList();
        assertThat(descendants).hasSize(2);
    }

    @AfterEach
    void endWhatAFailureLeft() {
        run.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
    }

    @Test
    void aRunThatIsAskedToEndLeavesNothing() throws Exception {
        run.destroy();
        run.waitFor();
        assertThat(descendants).noneMatch(ProcessHandle::isAlive);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aRunThatIsKilledLeavesNothing() throws Exception {
        run.destroyForcibly().waitFor();
        awaitDescendants();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void ifJcstressDiesItsTestsNeverRanAndNothingIsLeft() throws Exception {
        run.children().forEach(ProcessHandle::destroyForcibly);
        assertThat(run.inputReader().lines())
                .anyMatch(line -> line.contains("Specimens.Hanging never ran: JCStress ended with exit code 137"));
        run.waitFor();
        awaitDescendants();
        assertThat(folder).isEmptyDirectory();
    }

    /** The JVMs that probe for flags come before the one in which the test hangs. */
    private boolean forkHasStarted() throws IOException {
        try (Stream<Path> runs = Files.list(folder)) {
            return runs.anyMatch(files -> Files.exists(files.resolve(Specimens.HANG_MARKER)));
        }
    }

    /** An orphan that nobody reaps counts as alive, but has no command any more. */
    private void awaitDescendants() throws InterruptedException {
        for (int tries = 0; tries < 300 && descendants.stream().anyMatch(StoppedRunTest::isRunning); tries++) {
            Thread.sleep(100);
        }
        assertThat(descendants).noneMatch(StoppedRunTest::isRunning);
    }

    private static boolean isRunning(ProcessHandle process) {
        return process.info().command().isPresent();
    }
}
