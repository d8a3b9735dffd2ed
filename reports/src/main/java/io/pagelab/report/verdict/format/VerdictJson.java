package io.pagelab.report.verdict.format;

import io.pagelab.report.result.Field;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.TextFile;
import io.pagelab.report.verdict.Allocation;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.RowKey;
import io.pagelab.report.verdict.Verdict;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes a comparison as JSON and reads it back. A number without a bound is null. */
public final class VerdictJson {
    public static final String FILE_NAME = "verdict.json";
    private static final int FORMAT_VERSION = 1;

    private VerdictJson() {}

    /** What {@link Json#write} turns into the file. */
    public static Map<String, @Nullable Object> fieldsOf(Comparison comparison) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Verdict verdict : Verdict.values()) {
            counts.put(verdict.word(), comparison.rowsThatAre(verdict).size());
        }
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("formatVersion", FORMAT_VERSION);
        fields.put("verdict", comparison.verdict().word());
        fields.put("counts", counts);
        fields.put("baseline", comparison.baseline());
        fields.put("candidate", comparison.candidate());
        fields.put("method", comparison.method());
        fields.put("warnings", comparison.warnings());
        fields.put("failures", comparison.failures());
        fields.put("rows", comparison.rows().stream().map(VerdictJson::fieldsOf).toList());
        fields.put("profiles", comparison.profiles());
        fields.put("shard", comparison.shard());
        return fields;
    }

    private static Map<String, @Nullable Object> fieldsOf(JudgedRow row) {
        Interval interval = row.interval();
        Allocation allocation = row.allocation();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(Json.fieldsOf(row.key()));
        fields.put("verdict", row.verdict().word());
        fields.put("slowdown", interval == null ? null : finite(interval.slowdown()));
        fields.put("low", interval == null ? null : finite(interval.low()));
        fields.put("high", interval == null ? null : finite(interval.high()));
        fields.put("threshold", row.threshold());
        fields.put("timeVerdict", row.timeVerdict().word());
        fields.put("unit", row.unit());
        fields.put("baseline", finite(row.baseline()));
        fields.put("candidate", finite(row.candidate()));
        fields.put("allocation", allocation == null ? null : fieldsOf(allocation));
        fields.put("note", row.note());
        return fields;
    }

    private static Map<String, @Nullable Object> fieldsOf(Allocation allocation) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>(Json.fieldsOf(allocation));
        fields.put("verdict", allocation.verdict().word());
        fields.put("tolerance", finite(allocation.tolerance()));
        return fields;
    }

    private static @Nullable Double finite(double number) {
        return Double.isFinite(number) ? number : null;
    }

    private static JudgedRow.@Nullable Side finite(JudgedRow.@Nullable Side side) {
        return side != null && Double.isFinite(side.score()) ? side : null;
    }

    /**
     * Reads what an earlier command wrote.
     *
     * @throws io.pagelab.report.result.ResultFileException if it is malformed or in a newer format
     */
    public static Comparison read(Path file) {
        Field root = Json.parse(TextFile.read(file)).inFormat(FORMAT_VERSION);
        return new Comparison(
                root.get("baseline").text(),
                root.get("candidate").text(),
                root.get("rows").elements().stream().map(VerdictJson::rowIn).toList(),
                root.get("warnings").elements().stream().map(Field::text).toList(),
                root.get("failures").elements().stream().map(Field::text).toList(),
                root.get("method").text(),
                optional(root.get("shard"), VerdictJson::shardIn),
                root.get("profiles").elements().stream()
                        .map(VerdictJson::profileIn)
                        .toList());
    }

    private static JudgedRow rowIn(Field row) {
        JudgedRow judged = new JudgedRow(
                keyIn(row),
                row.get("timeVerdict").oneOf(Verdict.class),
                optional(
                        row.get("slowdown"),
                        slowdown -> new Interval(
                                slowdown.number(),
                                Objects.requireNonNullElse(row.get("low").finiteNumber(), -1.0),
                                unboundedIn(row.get("high")))),
                row.get("threshold").number(),
                row.get("unit").text(),
                optional(row.get("baseline"), VerdictJson::sideIn),
                optional(row.get("candidate"), VerdictJson::sideIn),
                optional(row.get("allocation"), VerdictJson::allocationIn),
                row.get("note").text());
        Field verdict = row.get("verdict");
        verdict.expect(
                verdict.oneOf(Verdict.class) == judged.verdict(),
                judged.verdict().word() + ", which follows from the row's time and allocation");
        return judged;
    }

    private static RowKey keyIn(Field row) {
        SortedMap<String, String> params = new TreeMap<>();
        row.get("params").members().forEach((name, value) -> params.put(name, value.text()));
        return new RowKey(
                row.get("benchmark").text(),
                row.get("mode").text(),
                row.get("threads").smallCount(),
                params);
    }

    private static JudgedRow.Side sideIn(Field side) {
        return new JudgedRow.Side(side.get("score").number(), side.get("forks").smallCount());
    }

    private static Allocation allocationIn(Field allocation) {
        return new Allocation(
                allocation.get("verdict").oneOf(Verdict.class),
                allocation.get("baseline").number(),
                allocation.get("candidate").number(),
                unboundedIn(allocation.get("tolerance")),
                allocation.get("spread").number());
    }

    private static Comparison.Shard shardIn(Field shard) {
        int count = shard.get("count").smallCount();
        Field index = shard.get("index");
        index.expect(index.count() >= 1 && index.count() <= count, "a number from 1 to " + count);
        return new Comparison.Shard(
                index.smallCount(),
                count,
                shard.get("suiteId").text(),
                shard.get("suite").elements().stream().map(VerdictJson::keyIn).toList());
    }

    private static Comparison.Profile profileIn(Field profile) {
        Field name = profile.get("fileName");
        name.expect(name.text().matches("[^/\\\\\\p{Cc}]{1,200}"), "a plain file name");
        return new Comparison.Profile(profile.get("title").text(), name.text());
    }

    private static double unboundedIn(Field number) {
        return Objects.requireNonNullElse(number.finiteNumber(), Double.POSITIVE_INFINITY);
    }

    private static <T> @Nullable T optional(Field field, Function<Field, T> reader) {
        return field.isPresent() ? reader.apply(field) : null;
    }
}
