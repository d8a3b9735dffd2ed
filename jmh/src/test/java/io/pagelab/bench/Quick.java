package io.pagelab.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Runs that are real but too short to say anything about speed. */
final class Quick {
    static final String WORKLOAD = "uniform:pages=1000,accesses=100000";

    private Quick() {}

    static BenchRequest request() {
        return BenchRequest.detailed()
                .benchmarks("read")
                .workload(WORKLOAD)
                .threads(List.of(1))
                .residentShares(List.of(100))
                .forks(1)
                .warmups(1)
                .iterations(2)
                .iterationTime(Duration.ofMillis(20));
    }

    static JsonNode resultsIn(Path output) throws IOException {
        return new ObjectMapper().readTree(output.resolve("jmh.json").toFile());
    }
}
