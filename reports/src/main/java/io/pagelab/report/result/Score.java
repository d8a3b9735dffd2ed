package io.pagelab.report.result;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One row of jmh.json. Rates are in operations per second, over all threads.
 *
 * @param resident the share of the data that fits in memory, in percent
 * @param policy "-" for a peer
 * @param reclaimer null for a peer, and for the library's default
 * @param error half the width of JMH's 99.9 % interval; null with too few iterations
 * @param slowest the rate of the slowest iteration
 * @param fastest the rate of the fastest iteration
 * @param missRatio faults per operation; null where that has no meaning
 * @param directReclaimShare of those faults, the share that found no free frame; null where it is not known
 */
public record Score(
        String benchmark,
        String impl,
        String policy,
        @Nullable String reclaimer,
        String workload,
        long threads,
        int resident,
        double opsPerSecond,
        @Nullable Double error,
        double slowest,
        double fastest,
        @Nullable Double missRatio,
        @Nullable Double directReclaimShare,
        @Nullable Double bytesPerOp) {
    private static final Map<String, Double> PER_SECOND =
            Map.of("ops/ns", 1e9, "ops/us", 1e6, "ops/ms", 1e3, "ops/s", 1.0, "ops/min", 1.0 / 60);

    static List<Score> allIn(Field document) {
        return document.elements().stream().map(Score::from).toList();
    }

    private static Score from(Field row) {
        Field primary = row.get("primaryMetric");
        Field unit = primary.get("scoreUnit");
        unit.expect(PER_SECOND.containsKey(unit.text()), "a throughput such as ops/s");
        double scale = PER_SECOND.getOrDefault(unit.text(), 1.0);
        double score = rate(primary.get("score"));
        Double error = primary.get("scoreError").finiteNumber();
        DoubleSummaryStatistics iterations = primary.get("rawData").elements().stream()
                .flatMap(fork -> fork.elements().stream())
                .mapToDouble(Score::rate)
                .summaryStatistics();
        iterations.accept(score);

        Field params = row.get("params");
        Field resident = params.get("resident");
        resident.expect(resident.text().matches("[0-9]{1,3}"), "a percentage");
        Field secondary = row.get("secondaryMetrics");
        String method = row.get("benchmark").text();
        return new Score(
                method.substring(method.lastIndexOf('.') + 1),
                params.get("impl").text(),
                params.get("policy").textOr("-"),
                params.get("reclaimer").isPresent() ? params.get("reclaimer").text() : null,
                params.get("workload").textOr("-"),
                row.get("threads").count(),
                Integer.parseInt(resident.text()),
                score * scale,
                error == null ? null : error * scale,
                iterations.getMin() * scale,
                iterations.getMax() * scale,
                secondary.get("missRatio").get("score").finiteNumber(),
                secondary.get("directReclaimShare").get("score").finiteNumber(),
                bytesPerOp(secondary));
    }

    private static @Nullable Double bytesPerOp(Field secondary) {
        Field normalized = secondary.get("gc.alloc.rate.norm");
        // JMH's profiler leaves this metric out when nothing at all was allocated.
        if (!normalized.isPresent() && secondary.get("gc.alloc.rate").isPresent()) {
            return 0.0;
        }
        return normalized.get("score").finiteNumber();
    }

    private static double rate(Field field) {
        Double rate = field.finiteNumber();
        field.expect(rate != null && rate >= 0, "a finite rate");
        return Objects.requireNonNull(rate);
    }
}
