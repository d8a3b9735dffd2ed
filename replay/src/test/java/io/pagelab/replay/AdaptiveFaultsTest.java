package io.pagelab.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The faults of {@code adaptive} as a share of {@code lru}'s. */
class AdaptiveFaultsTest {
    @Test
    void onRealTracesItSavesATenthOfLrusFaultsAndNeverAddsAsMany() throws IOException {
        String corpus = System.getProperty("pagelab.corpus", "");
        assumeFalse(corpus.isEmpty(), "-Dpagelab.corpus names no folder of real traces");
        Path folder = Path.of(corpus, "traces");
        List<List<String>> table = Files.readAllLines(folder.resolve("expected.tsv")).stream()
                .map(line -> List.of(line.split("\t")))
                .toList();
        List<String> header = table.getFirst();
        Map<String, Double> shares = new LinkedHashMap<>();
        for (List<String> row : table.subList(1, table.size())) {
            if (!row.get(header.indexOf("ratio:lirs")).equals("-")) {
                String trace = row.get(header.indexOf("trace"));
                String frames = row.get(header.indexOf("frames"));
                double lru = Double.parseDouble(row.get(header.indexOf("lru")));
                Replay.Builder replay = Replays.of(folder.resolve(trace).toString(), List.of("adaptive"), frames)
                        .options(WorkloadOptions.DEFAULT.withFormat(row.get(header.indexOf("format"))));
                shares.put(
                        trace + " " + frames, Replays.results(replay).getFirst().faults() / lru);
            }
        }

        assertThat(shares).allSatisfy((row, share) -> assertThat(share).as(row).isLessThanOrEqualTo(1.10));
        double meanLog =
                shares.values().stream().mapToDouble(Math::log).average().orElseThrow();
        assertThat(Math.exp(meanLog)).as("geometric mean of %s", shares).isLessThanOrEqualTo(0.90);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            loop:pages=2000                           | 1000 | 0.55
            scan:pages=3000,share=0.3,burst=2000      | 1000 | 0.90
            zipf:pages=20000,skew=0.99                | 1000 | 0.92
            """)
    void itBeatsLruOnLoopsScansAndSkew(String workload, String frames, double most) {
        assertThat(shareOfLru(workload, frames)).isLessThan(most);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lognormal:mu=4,sigma=1   | 100
            lognormal:mu=6,sigma=1   | 500
            lognormal:mu=6,sigma=1   | 1500
            lognormal:mu=5,sigma=2   | 1000
            uniform:pages=3000       | 1000
            """)
    void itStaysCloseToLruWhereOnlyRecencyMatters(String workload, String frames) {
        assertThat(shareOfLru(workload, frames)).isLessThan(1.06);
    }

    private static double shareOfLru(String workload, String frames) {
        List<ReplayResult> results =
                Replays.results(Replays.of(workload + ",accesses=100000", List.of("adaptive", "lru"), frames));
        return results.getFirst().faults() / (double) results.getLast().faults();
    }
}
