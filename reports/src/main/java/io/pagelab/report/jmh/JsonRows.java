package io.pagelab.report.jmh;

import io.pagelab.report.jmh.JmhRow.Setup;
import io.pagelab.report.result.Field;
import io.pagelab.report.verdict.RowKey;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads what {@code -rf json} writes. */
final class JsonRows {
    private static final Pattern TIME = Pattern.compile("([0-9]{1,18}) ?([a-z]+)");

    private JsonRows() {}

    static List<JmhRow> allIn(Field document) {
        document.expect(document.value().isArray(), "JMH's list of results");
        return document.elements().stream().map(JsonRows::from).toList();
    }

    private static JmhRow from(Field row) {
        RowKey key = keyOf(row);
        Field primary = row.get("primaryMetric");
        Field unitName = primary.get("scoreUnit");
        Optional<ScoreUnit> unit = ScoreUnit.of(unitName.text(), key.mode());
        unitName.expect(unit.isPresent(), ScoreUnit.expectedFor(key.mode()));
        Field scoreField = primary.get("score");
        Double score = scoreField.finiteNumber();
        scoreField.expect(scoreField.isPresent() && (score == null || score >= 0), "a score of zero or more");

        List<List<Double>> forks = forksOf(primary);
        JmhRow.Summary summary = new JmhRow.Summary(
                score == null ? Double.NaN : score,
                unit.orElseThrow(),
                errorOf(primary),
                forks.stream().mapToLong(List::size).sum(),
                0);
        return new JmhRow(key, summary, forks, bytesPerOp(row), iterationSeconds(row, key), setupOf(row));
    }

    private static RowKey keyOf(Field row) {
        String benchmark = row.get("benchmark").text();
        Field mode = row.get("mode");
        mode.expect(ScoreUnit.MODES.contains(mode.text()), "one of " + String.join(", ", ScoreUnit.MODES));
        SortedMap<String, String> params = new TreeMap<>();
        row.get("params").members().forEach((name, value) -> params.put(name, scalar(value)));
        Field threads = row.get("threads");
        return new RowKey(benchmark, mode.text(), threads.isPresent() ? threads.smallCount() : 0, params);
    }

    private static String scalar(Field field) {
        field.expect(field.value().isValueNode(), "text");
        return field.value().asText();
    }

    private static double errorOf(Field metric) {
        return Math.abs(Objects.requireNonNullElse(metric.get("scoreError").finiteNumber(), 0.0));
    }

    private static List<List<Double>> forksOf(Field metric) {
        Field histogram = metric.get("rawDataHistogram");
        Field raw = histogram.isPresent() ? histogram : metric.get("rawData");
        if (!raw.isPresent()) {
            return List.of();
        }
        return raw.elements().stream()
                .map(fork -> fork.elements().stream()
                        .map(iteration -> histogram.isPresent() ? meanOf(iteration) : valueOf(iteration))
                        .filter(Double::isFinite)
                        .toList())
                .filter(fork -> !fork.isEmpty())
                .toList();
    }

    private static double valueOf(Field number) {
        return Objects.requireNonNullElse(number.finiteNumber(), Double.NaN);
    }

    private static double meanOf(Field histogram) {
        double sum = 0;
        double count = 0;
        for (Field bucket : histogram.elements()) {
            List<Field> pair = bucket.elements();
            bucket.expect(pair.size() == 2, "a value and its count");
            sum += valueOf(pair.getFirst()) * pair.getLast().number();
            count += pair.getLast().number();
        }
        return sum / count;
    }

    private static List<Double> bytesPerOp(Field row) {
        GcMetrics gc = new GcMetrics();
        row.get("secondaryMetrics").members().forEach((name, metric) -> {
            if (GcMetrics.isWanted(name)) {
                gc.add(name, valueOf(metric.get("score")), errorOf(metric), forksOf(metric));
            }
        });
        return gc.bytesPerOp();
    }

    private static double iterationSeconds(Field row, RowKey key) {
        if (key.mode().equals("ss")) {
            return 0;
        }
        Matcher time = TIME.matcher(row.get("measurementTime").value().asText());
        return !time.matches()
                ? JmhRow.USUAL_ITERATION_SECONDS
                : ScoreUnit.secondsIn(time.group(2))
                        .map(seconds -> seconds * Long.parseLong(time.group(1)))
                        .orElse(JmhRow.USUAL_ITERATION_SECONDS);
    }

    private static Map<Setup, String> setupOf(Field row) {
        Map<Setup, String> setup = new EnumMap<>(Setup.class);
        Map.of(
                        Setup.JDK, "jdkVersion",
                        Setup.JVM_PATH, "jvm",
                        Setup.JMH, "jmhVersion",
                        Setup.BATCH_SIZE, "measurementBatchSize")
                .forEach((part, name) -> {
                    if (row.get(name).isPresent()) {
                        setup.put(part, scalar(row.get(name)));
                    }
                });
        if (row.get("vmName").isPresent()) {
            setup.put(
                    Setup.VM,
                    row.get("vmName").text() + ", " + row.get("vmVersion").textOr("?"));
        }
        if (row.get("warmupIterations").isPresent() && row.get("warmupTime").isPresent()) {
            setup.put(Setup.WARM_UP, scalar(row.get("warmupIterations")) + " x " + scalar(row.get("warmupTime")));
        }
        if (row.get("jvmArgs").isPresent()) {
            setup.put(
                    Setup.JVM_FLAGS,
                    row.get("jvmArgs").elements().stream().map(Field::text).collect(Collectors.joining(" ")));
        }
        return setup;
    }
}
