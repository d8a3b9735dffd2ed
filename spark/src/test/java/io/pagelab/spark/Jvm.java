package io.pagelab.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** A {@link Tethered} process, with what it prints in two files. */
record Jvm(Process process, Path outFile, Path errFile) {
    record Finished(int exitCode, String out, String err) {
        /** Standard error, without the progress. */
        List<String> messages() {
            return err.lines().filter(line -> !line.matches("\\[ ?\\d+%, .*")).toList();
        }
    }

    Finished finish() throws IOException, InterruptedException {
        return new Finished(process.waitFor(), Files.readString(outFile), err());
    }

    String err() throws IOException {
        return Files.readString(errFile);
    }

    /** Fails if the process ends first. */
    void runUntil(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            assertThat(process.isAlive())
                    .as("still running, having said: %s", err())
                    .isTrue();
            Thread.sleep(50);
        }
    }

    /** With the processes that it has started, and with no chance to tidy up. */
    void kill() {
        List<ProcessHandle> all = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        process.onExit().join();
    }
}
