package io.pagelab.replay.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.replay.trace.TimeOptions;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScenarioSourceTest {
    @TempDir
    Path folder;

    private Path write(int rows, int pages, int step) throws IOException {
        return Files.writeString(
                folder.resolve("timed.csv"),
                IntStream.range(0, rows)
                        .mapToObj(row -> row * row * step + "," + row % pages)
                        .collect(Collectors.joining("\n", "time_us,key\n", "\n")));
    }

    @Test
    void anotherProcessReadsTheSameScenarioOrRefusesItsCopy() throws IOException {
        var options = WorkloadOptions.DEFAULT.withColumn("key");
        Excerpt excerpt = Excerpt.of(Workload.of(write(400, 50, 1).toString(), options), 1000, TimeOptions.DEFAULT);
        var store = StoreProfile.given(Duration.ofNanos(1), Duration.ofNanos(2), StoreProfile.UNLIMITED);
        Scenario scenario = Scenario.of(
                        excerpt, excerpt.timestamps().orElseThrow().atRate(777), 16, 8192, 2, store)
                .withFileShare(0.5)
                .first(100);
        ScenarioSource sent = SerializationUtils.roundtrip(new ScenarioSource(scenario));

        assertThat(sent.read((_, _) -> {}))
                .isNotSameAs(scenario)
                .usingRecursiveComparison()
                .isEqualTo(scenario);

        for (int[] other : new int[][] {{399, 50, 1}, {400, 49, 1}, {400, 50, 2}, {400, 50, 0}}) {
            write(other[0], other[1], other[2]);
            assertThatThrownBy(() -> sent.read((_, _) -> {})).hasMessageContaining("a worker's copy differs");
        }
    }
}
