package io.pagelab.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the fuzzer's seeds, among which are the inputs that once broke a reader. */
class FuzzSeedsTest {
    static List<Path> seeds() throws IOException {
        try (Stream<Path> files = Files.walk(Readings.SEEDS)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSeedIsReadUnlessItsNameSaysThatItIsBad(Path seed, @TempDir Path folder) throws IOException {
        boolean accepted = targetOf(seed).accepts(Files.readAllBytes(seed), folder);

        assertThat(accepted)
                .as("%s is read", seed)
                .isEqualTo(!seed.getFileName().toString().startsWith("bad-"));
    }

    @Test
    void everyTargetHasSeeds() throws IOException {
        assertThat(seeds().stream().map(FuzzSeedsTest::targetOf)).contains(FuzzTarget.values());
    }

    private static FuzzTarget targetOf(Path seed) {
        return FuzzTarget.named(seed.getParent().getFileName().toString());
    }
}
