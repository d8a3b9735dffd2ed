package io.pagelab.cli;

import static io.pagelab.cli.Finished.pagelab;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LatencyCommandTest {
    @TempDir
    private Path folder;

    @Test
    void aRateAndAFileOfSettingsAreEnough() throws IOException {
        Path config =
                Files.writeString(folder.resolve("pool.properties"), "memory=256KiB\npageSize=1KiB\nkswapd.high=77\n");
        Path out = folder.resolve("report");

        Finished run = pagelab(
                "latency",
                "--rate",
                "10k",
                "--config",
                config.toString(),
                "--time",
                "100ms",
                "--json",
                "--out",
                out.toString());

        assertThat(run.exitCode()).as(run.err()).isZero();
        JsonNode json = run.json();
        assertThat(Stream.of("p50", "p99", "p999", "max")
                        .map(name -> json.get(name).asLong())
                        .toList())
                .isSorted()
                .last()
                .isNotEqualTo(0L);
        assertThat(json.get("count").asInt()).isEqualTo(1000);
        assertThat(Stream.of("/kinds/hit/count", "/kinds/fault/count", "/kinds/stall/count", "/unserved")
                        .mapToInt(path -> json.at(path).asInt())
                        .sum())
                .isEqualTo(1000);
        assertThat(json.get("frames").asInt()).isEqualTo(256);
        assertThat(json.at("/watermarks/kswapd.high").asInt()).isEqualTo(77);
        assertThat(json.at("/store/name").asText()).isEqualTo("file");
        assertThat(json.at("/store/bytesPerSecond").asLong()).isPositive();
        assertThat(json.get("notes").toString()).contains("default shape", "a steady 10,000");
        assertThat(out.resolve("latency.json")).content().isEqualTo(run.out());
        assertThat(out.resolve("latency.hlog")).content().contains("Histogram log format version");
        assertThat(out.resolve("index.html")).content().contains("Percentiles", "Free frames", "kswapd.high", "stalls");
    }

    @Test
    void aTracesOwnTimesAreKeptAndAStoreThatCannotCarryThemIsNamed() throws IOException {
        String rows = IntStream.range(0, 200)
                .mapToObj(index -> 100 * index + "," + index + "\n")
                .collect(Collectors.joining());
        Path trace = Files.writeString(folder.resolve("trace.csv"), "time_us,key\n" + rows);

        Finished run = pagelab(
                "latency",
                "--trace",
                trace.toString(),
                "--column",
                "key",
                "--reclaim",
                "lpet",
                "--store-latency",
                "1ms,0",
                "--file-pages",
                "100%");

        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(run.out().replaceAll("\\s+", " "))
                .contains(
                        "10,000 operations a second are above what the store can carry",
                        "the trace's own timestamps",
                        "the lpet policy",
                        "200 of the pages belonged to a file",
                        "the workload ended",
                        "direct reclaim");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --rate 0                                  | the rate must be from 1
            --rate fast                               | 'fast' is not a whole rate
            --bursts 20ms                             | such as 20ms/100ms
            --bursts 2s/1s                            | no longer than its period
            --store-latency 100                       | such as 100us
            --store-latency 2s --frames 16            | from 0 to 1s
            --store-bandwidth 0 --frames 16           | at least 1KiB a second
            --store file --store-latency 1ms          | give one or the other
            --store floppy                            | unknown store
            --reclaim nobody                          | unknown reclaimer
            --reclaim lpet --watermarks 1,2,3         | is for kswapd
            --frames 20 --watermarks 1,2,30 --store-latency 0 | must be below the number of frames
            --frames 3                                | from 16 to
            --threads 0                               | from 1 to 64 threads
            --time 0s                                 | above zero
            --time-unit days                          | unknown unit of time
            --page-size 2MiB                          | pages of 64 bytes to 1MiB
            """)
    void badUsageIsNamed(String arguments, String cause) {
        Finished run = pagelab(("latency " + arguments).split(" "));

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains(cause);
    }
}
