package io.pagelab.replay.workload;

import static io.pagelab.replay.Accesses.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.Accesses;
import io.pagelab.replay.input.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "needs named pipes, and a colon in a file's name")
class WorkloadTest {
    @Test
    void aFileWinsOverAGeneratorButADirectoryDoesNot() throws IOException {
        // Only a name in the working directory can be both.
        Path both = Path.of("loop:pages=1,accesses=2,writes=0");
        try {
            Files.writeString(both, "7\n");
            assertThat(Accesses.of(Workload.of(both.toString()))).containsExactly(read(7));

            Files.delete(both);
            Files.createDirectory(both);
            assertThat(Accesses.of(Workload.of(both.toString()))).containsExactly(read(0), read(0));
        } finally {
            Files.deleteIfExists(both);
        }
    }

    @Test
    void aPipeIsReadWholeOnceAndThenRefused(@TempDir Path folder) throws Exception {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        Workload workload = Workload.of(pipe.toString());
        assertThatThrownBy(() -> workload.sample(10))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("a pipe can be read only once");

        FutureTask<Void> writer = new FutureTask<>(() -> {
            try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(pipe))) {
                for (int page = 0; page < 100_000; page++) {
                    out.write((page + "\n").getBytes(StandardCharsets.UTF_8));
                }
            }
            return null;
        });
        Thread.ofPlatform().daemon().start(writer);
        try (PageSequence sequence = workload.load(share -> {})) {
            assertThat(sequence.accesses()).isEqualTo(100_000);
            assertThat(sequence.distinctPages()).isEqualTo(100_000);
        }
        writer.get();

        assertThatThrownBy(workload::open)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("a pipe can be read only once");
    }

    @ParameterizedTest
    @ValueSource(longs = {0, -4096, 3000, 1L << 31, (1L << 32) + 4096})
    void anImpossiblePageSizeIsRefused(long bytes) {
        assertThatThrownBy(() -> WorkloadOptions.DEFAULT.withPageSize(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("power of two", bytes + " bytes");
    }

    @Test
    void anUnknownFormatListsTheChoices() {
        assertThatThrownBy(() -> WorkloadOptions.DEFAULT.withFormat("xml"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("unknown format \"xml\"; choose from lines, address");
    }
}
