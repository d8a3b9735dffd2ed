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
        Workload workload = Workload.of(pipeOf100000Pages(folder));
        try (PageSequence sequence = workload.load(share -> {})) {
            assertThat(sequence.accesses()).isEqualTo(100_000);
            assertThat(sequence.distinctPages()).isEqualTo(100_000);
        }

        assertThatThrownBy(workload::open)
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("a pipe can be read only once");
    }

    @Test
    void aPipeThatWasSampledCanBeReadAgainUnderItsName(@TempDir Path folder) throws Exception {
        String pipe = pipeOf100000Pages(folder);

        assertThat(Workload.of(pipe).sample(3).pages()).containsExactly(0, 1, 2);
        assertThat(Accesses.of(Workload.of(pipe))).hasSize(100_000).endsWith(read(99_999));
        assertThat(Workload.of(pipe).sample(200_000).distinctPages()).isEqualTo(100_000);
    }

    @Test
    void everyPassStartsAfreshWhereverTheLastOneStopped(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("table"), "Title\ntime,key\n1,x\n2,y\n3,z\n4,x\n");
        Workload workload = Workload.of(file.toString(), WorkloadOptions.DEFAULT.withColumn("key"));

        assertThat(workload.sample(2).pages()).containsExactly(0, 1);
        assertThat(workload.sample(9).pages()).containsExactly(0, 1, 2, 0);
        assertThat(workload.sample(9).pages()).containsExactly(0, 1, 2, 0);
    }

    private static String pipeOf100000Pages(Path folder) throws IOException, InterruptedException {
        Path pipe = folder.resolve("pipe");
        assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor())
                .isZero();
        FutureTask<Void> writer = new FutureTask<>(() -> {
            try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(pipe))) {
                for (int page = 0; page < 100_000; page++) {
                    out.write((page + "\n").getBytes(StandardCharsets.UTF_8));
                }
            }
            return null;
        });
        Thread.ofPlatform().daemon().start(writer);
        return pipe.toString();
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
