package io.pagelab.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The heap follows the distinct pages, and not the length of the trace. */
class LongTraceTest {
    private static final int PAGES = 250_000;
    private static final int ROUNDS = 48;

    /** Replays standard input. */
    public static final class Child {
        private Child() {}

        public static void main(String[] args) {
            ReplayResult result =
                    Replays.results(Replays.of("-", List.of("lru"), "100%")).getFirst();
            System.out.println(result.accesses() + " " + result.faults());
        }
    }

    @Test
    void standardInputMayHaveMoreAccessesThanWouldFitInTheHeapAtFourBytesEach(@TempDir Path folder)
            throws IOException, InterruptedException {
        StringBuilder round = new StringBuilder();
        for (long page = 0; page < PAGES; page++) {
            round.append(page * 1_000_003).append('\n');
        }
        Path output = folder.resolve("output");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx40m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            try (BufferedWriter in = child.outputWriter()) {
                for (int i = 0; i < ROUNDS; i++) {
                    in.append(round);
                }
            }
            child.waitFor();
        } finally {
            child.destroyForcibly();
        }

        assertThat(Files.readAllLines(output)).contains(PAGES * ROUNDS + " " + PAGES);
    }
}
