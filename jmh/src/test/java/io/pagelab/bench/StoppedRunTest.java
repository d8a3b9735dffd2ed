package io.pagelab.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.util.Utils;

/** A run in a JVM of its own, with a German locale and spaces in its paths, is stopped during its second fork. */
@Tag("slow")
class StoppedRunTest {
    @TempDir
    Path folder;

    static final class Driver {
        static void main() throws Exception {
            Quick.request()
                    .implementations(List.of("raw", "hanging"))
                    .threads(List.of(2))
                    .plan()
                    .run(Path.of("the output"), (what, _) -> System.out.println(what));
        }
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Process.destroy runs no shutdown hooks there")
    void aSignalKeepsTheFinishedRowsAndLeavesNothingElse() throws Exception {
        Path temporary = Files.createDirectory(folder.resolve("temporary files"));
        Path lock = temporary.resolve("jmh.lock");
        try (FileChannel anotherUsers = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                var _ = anotherUsers.lock()) {
            Process driver = startDriver(temporary);
            ProcessHandle fork = awaitHangingFork(driver);

            driver.destroy();
            driver.waitFor();

            assertThat(fork.isAlive()).isFalse();
        }
        assertThat(temporary.toFile().list()).containsExactly("jmh.lock");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("temporary files", "the output");
        assertThat(Quick.resultsIn(folder.resolve("the output")))
                .singleElement()
                .satisfies(row ->
                        assertThat(row.at("/primaryMetric/score").doubleValue()).isPositive());
    }

    @Test
    void aForkDoesNotOutliveAParentThatWasKilled() throws Exception {
        Process driver = startDriver(folder);
        ProcessHandle fork = awaitHangingFork(driver);

        driver.destroyForcibly().waitFor();

        // An orphan stays a zombie where nothing adopts it, as in a container; it has no command then.
        while (fork.info().command().isPresent()) {
            Thread.sleep(20);
        }
        assertThat(fork.info().command()).isEmpty();
    }

    private Process startDriver(Path temporary) throws Exception {
        ProcessBuilder driver = new ProcessBuilder(
                        Utils.getCurrentJvm(),
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Driver.class.getName())
                .directory(folder.toFile())
                .redirectErrorStream(true);
        driver.environment().put("JAVA_TOOL_OPTIONS", "-Duser.language=de -Duser.country=DE");
        return driver.start();
    }

    private static ProcessHandle awaitHangingFork(Process driver) throws InterruptedException {
        assertThat(driver.inputReader().lines().anyMatch(line -> line.contains("hanging")))
                .isTrue();
        while (driver.isAlive()) {
            Optional<ProcessHandle> fork = driver.children().findAny();
            if (fork.isPresent()) {
                return fork.get();
            }
            Thread.sleep(20);
        }
        throw new AssertionError("the driver ended with " + driver.exitValue());
    }
}
