package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StoppingTest {
    @TempDir
    Path temporary;

    /** SIGTERM takes the same path through the JVM as Ctrl-C, but a terminal does not pass it on to the forks. */
    @ParameterizedTest
    @ValueSource(strings = {"bench read --impl raw --trace loop:pages=64,accesses=64 --time 1min", "stress"})
    void aSignalLeavesNoProcessAndNoTemporaryFile(String line) throws Exception {
        Process pagelab = Finished.inOwnJvm(List.of("-Djava.io.tmpdir=" + temporary), line.split(" "))
                .start();
        List<ProcessHandle> children = List.of();
        try {
            while (children.isEmpty() && pagelab.isAlive()) {
                Thread.sleep(50);
                children = pagelab.descendants().toList();
            }

            pagelab.toHandle().destroy();
            Finished finished = Finished.await(pagelab);

            assertThat(finished.exitCode()).as(finished.err()).isEqualTo(143);
            assertThat(finished.err()).doesNotContain("\tat ");
            assertThat(children).isNotEmpty().noneMatch(ProcessHandle::isAlive);
            assertThat(temporary).isEmptyDirectory();
        } finally {
            children.forEach(ProcessHandle::destroyForcibly);
            pagelab.destroyForcibly();
        }
    }
}
