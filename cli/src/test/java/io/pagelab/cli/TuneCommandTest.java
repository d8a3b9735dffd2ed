package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pagelab.PagePool;
import io.pagelab.config.Key;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.tune.Journal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether a live run confirms depends on the machine, so these hold for either answer. */
class TuneCommandTest {
    private static final String TRACE = "zipf:pages=600,skew=0.6,writes=0.7,accesses=1000";

    @TempDir
    Path folder;

    private Finished tune(String... more) {
        return pagelab(Stream.concat(Stream.of("tune", TRACE, "--out", folder.toString()), Stream.of(more))
                .toArray(String[]::new));
    }

    @ParameterizedTest
    @ValueSource(strings = {"kswapd", "xnu", "cachelib", "lpet"})
    @Tag("slow")
    void itEndsInAFileThatTheLibraryAndReplayLoad(String reclaimer) throws IOException {
        Finished run = tune(
                "--frames",
                "20%",
                "--reclaim",
                reclaimer,
                "--minutes",
                "0.01",
                "--json",
                "--store-latency",
                "5us,50us");

        assertThat(run.exitCode()).as(run.err()).isZero();
        JsonNode json = run.json();
        assertThat(json.get("confirmed").isBoolean()).isTrue();
        assertThat(json.at("/default/faults").asLong()).isPositive();
        assertThat(json.at("/best/directReclaims").isIntegralNumber()).isTrue();
        assertThat(json.get("best").equals(json.get("default")))
                .isEqualTo(!json.get("confirmed").asBoolean());
        assertThat(json.get("notes").toString()).contains("default rate", "20,000 operations a second, in bursts");
        assertThat(folder.resolve("tune.json")).hasContent(run.out());
        assertThat(folder.resolve("index.html"))
                .content(UTF_8)
                .contains("Pareto front", "data-kind=\"heatmap\"", "Upstream knobs");

        Path file = folder.resolve("pool.properties");
        ConfigFile written = ConfigFile.read(file);
        assertThat(json.at("/best/settings").properties())
                .isNotEmpty()
                .allSatisfy(key -> assertThat(written.find(Key.text(key.getKey())))
                        .contains(key.getValue().asText()));
        try (PagePool pool = PagePool.builder().load(file).open()) {
            assertThat(pool.watermarks().keySet()).isNotEmpty().allMatch(key -> key.startsWith(reclaimer));
        }
        JsonNode replayed = pagelab("replay", TRACE, "--config", file.toString(), "--json")
                .json()
                .at("/results/0");
        assertThat(replayed.get("frames")).isEqualTo(json.get("frames"));
        assertThat(replayed.get("reclaimer").asText()).isEqualTo(reclaimer);
    }

    @Test
    void aRateTooHighAndAGoalOutOfReachAreNamed() {
        Finished run = tune(
                "--frames", "200", "--minutes", "0.01", "--store-bandwidth", "4MiB/s", "--aim", "p99", "--goal", "1us");

        assertThat(run.exitCode()).as(run.err()).isEqualTo(1);
        assertThat(run.out())
                .contains(
                        "above what the store can carry",
                        "Aim not met: The goal is a p99 of 1 us",
                        "no setting meets it");
        assertThat(folder.resolve("pool.properties")).exists();
    }

    @Test
    void aPasswordIsNeitherLostNorPassedOn(@TempDir Path elsewhere) throws IOException {
        String settings = "frames = 64\nredis.url = redis://:sesame@localhost\n";
        Path inTheWay = Files.writeString(folder.resolve("pool.properties"), settings);

        Finished refused = tune("--config", inTheWay.toString(), "--store-latency", "1us", "--minutes", "0.0001");

        assertThat(refused.exitCode()).isEqualTo(2);
        assertThat(refused.err()).contains("another --out").doesNotContain("sesame");
        assertThat(inTheWay).hasContent(settings);

        Path config = Files.copy(inTheWay, elsewhere.resolve("pool.properties"));
        Finished run = tune("--config", config.toString(), "--store-latency", "1us", "--minutes", "0.0001");

        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.out() + run.err()).doesNotContain("sesame");
        for (String name : List.of("pool.properties", "tune.json", "index.html", Journal.FILE_NAME)) {
            assertThat(folder.resolve(name)).content(UTF_8).doesNotContain("sesame");
        }
    }

    @Test
    void theGridCheckCountsBothSides() throws IOException {
        JsonNode json = tune("--frames", "60", "--reclaim", "lpet", "--grid", "--json", "--store-latency", "5us,90us")
                .json();

        assertThat(json.get("searched").asInt())
                .isBetween(25, json.get("points").asInt() / 5);
        assertThat(json.at("/grid/stallNanos").asLong())
                .isBetween(1L, json.at("/default/stallNanos").asLong() - 1);
        assertThat(json.get("gap").asDouble())
                .isEqualTo(json.at("/search/stallNanos").asDouble()
                                / json.at("/grid/stallNanos").asDouble()
                        - 1);
        assertThat(folder.resolve("pool.properties")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --reclaim kswapd                             | give the size of the pool
            --frames 8                                   | from 16
            --frames 200 --reclaim demand                | choose from kswapd, xnu, cachelib, lpet
            --frames 200 --reclaim xnu --policy clock    | xnu
            --frames 200 --aim speed                     | choose from stall, p99, throughput
            --frames 200 --goal 5                        | the goal must be a time
            --frames 200 --aim throughput --goal 5ms     | operations a second
            --frames 200 --minutes 0                     | --minutes must be above 0
            --frames 200 --extra-faults -1               | not a percentage
            --frames 200 --file-pages 101                | from 0 to 100%
            """)
    void badInputIsNamedAndLeavesNothingToResume(String flags, String cause) throws IOException {
        Finished run = tune((flags + " --store-latency 1us").split(" "));

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(cause).hasLineCount(1);
        try (Journal journal = Journal.open(folder, false)) {
            journal.requireSame("policy", "any other");
        }
    }
}
