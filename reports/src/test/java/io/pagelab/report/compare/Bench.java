package io.pagelab.report.compare;

import io.pagelab.report.jmh.JmhFile;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.TextFile;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Thresholds;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One row of JMH's JSON, as a test wants it. */
final class Bench {
    private final Map<String, Object> fields = new LinkedHashMap<>();

    private Bench() {}

    /** With one iteration for each fork. */
    static Bench of(String method, String mode, String unit, double... forks) {
        return new Bench()
                .with("benchmark", "org.acme.Parser." + method)
                .with("mode", mode)
                .with("threads", 1)
                .with("measurementTime", "1 s")
                .with("primaryMetric", metric(unit, forks));
    }

    /** Five forks within half a percent of a score. */
    static Bench tight(String method, String mode, String unit, double score) {
        return of(method, mode, unit, score, score * 1.005, score * 0.995, score * 1.002, score * 0.998);
    }

    static Bench nanos(String method, double score) {
        return tight(method, "avgt", "ns/op", score);
    }

    Bench with(String field, Object value) {
        fields.put(field, value);
        return this;
    }

    Bench allocating(double... forks) {
        return with("secondaryMetrics", Map.of("gc.alloc.rate.norm", metric("B/op", forks)));
    }

    static String json(Bench... rows) {
        return Json.write(Arrays.stream(rows).map(row -> row.fields).toList());
    }

    static Comparison compare(Bench baseline, Bench candidate) {
        return compare(json(baseline), json(candidate));
    }

    static Comparison compare(String baseline, String candidate) {
        return new JmhComparison(Thresholds.of(0.05), 0.1)
                .judge(
                        new Run<>(Path.of("before"), JmhFile.read(new TextFile("before", baseline))),
                        new Run<>(Path.of("after"), JmhFile.read(new TextFile("after", candidate))));
    }

    private static Map<String, Object> metric(String unit, double... forks) {
        return Map.of(
                "score",
                Arrays.stream(forks).average().orElseThrow(),
                "scoreError",
                "NaN",
                "scoreUnit",
                unit,
                "rawData",
                Arrays.stream(forks).mapToObj(List::of).toList());
    }
}
