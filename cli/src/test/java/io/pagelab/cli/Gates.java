package io.pagelab.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs the gate on real forks that are as short as can be. */
final class Gates {
    /** The benchmarks only sleep, so a fork's cost is its start. */
    static final List<String> LIGHT_JVM = List.of("--jvm-arg=-XX:TieredStopAtLevel=1", "--jvm-arg=-XX:+UseSerialGC");

    private static final List<String> SHORT_FORKS = List.of("--warmups", "1", "--iterations", "3", "--time", "20ms");

    private Gates() {}

    static String[] line(Object baseline, Object candidate, Object... more) {
        return Stream.of(
                        Stream.of("gate", "--baseline", baseline, "--candidate", candidate, "--json"),
                        SHORT_FORKS.stream(),
                        LIGHT_JVM.stream(),
                        Stream.of(more))
                .flatMap(words -> words.map(String::valueOf))
                .toArray(String[]::new);
    }

    static Finished gate(Object baseline, Object candidate, Object... more) {
        return Finished.pagelab(line(baseline, candidate, more));
    }

    /** By the name of the benchmark's method. */
    static Map<String, JsonNode> rowsOf(JsonNode result) {
        Map<String, JsonNode> rows = new LinkedHashMap<>();
        result.get("rows").forEach(row -> rows.put(row.get("benchmark").asText().replaceAll(".*\\.", ""), row));
        return rows;
    }

    static Map<String, String> verdictsOf(JsonNode result) {
        Map<String, String> verdicts = new LinkedHashMap<>();
        rowsOf(result)
                .forEach((name, row) -> verdicts.put(name, row.get("verdict").asText()));
        return verdicts;
    }

    static JsonNode pairsIn(Path out) throws IOException {
        return new ObjectMapper().readTree(out.resolve("pairs.json").toFile());
    }
}
