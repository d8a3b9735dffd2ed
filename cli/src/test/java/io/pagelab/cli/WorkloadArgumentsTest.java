package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkloadArgumentsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    key,op/a,W/b,R/                     | --column key                  | 2 | 1
                    key,op/a,W/b,R/                     | --column 1 --op-column none   | 2 | 0
                    5 3 9 0/                            | --format arc                  | 3 | 0
                    5 3 0 0/                            | --blocks first                | 1 | 0
                    '# pagelab trace 1/w 0 1 0/r 0 2 1/' | --allow-truncated            | 2 | 1
                    """)
    void flagsReachTheReader(String lines, String flags, int accesses, int writeBacks, @TempDir Path folder)
            throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), lines.replace('/', '\n'));
        String[] arguments = ("replay TRACE --policy lru --frames 1 --json " + flags).split(" ");
        arguments[1] = trace.toString();

        Finished finished = pagelab(arguments);

        assertThat(finished.exitCode()).as(finished.err()).isZero();
        assertThat(finished.json().at("/results/0/accesses").asInt()).isEqualTo(accesses);
        assertThat(finished.json().at("/results/0/writeBacks").asInt()).isEqualTo(writeBacks);
    }

    @Test
    void aTableOnStandardInputAsksForItsColumn() throws Exception {
        Process process = Finished.inOwnJvm(List.of(), "replay", "-").start();
        try (Writer in = process.outputWriter()) {
            in.write("time,key\n1,a\n");
        }

        Finished finished = Finished.await(process);

        assertThat(finished.exitCode()).isEqualTo(2);
        assertThat(finished.err()).contains("standard input: ", "--column", "\"time\" (1), \"key\" (2)");
    }
}
