package io.pagelab.cli.view;

import io.pagelab.replay.study.Figure;
import io.pagelab.replay.study.Studies;
import io.pagelab.replay.study.StudyResult;
import io.pagelab.report.result.Json;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Plot;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Shows any study, so a new one needs nothing here. */
public record StudyView(Studies.Description study, long seed, StudyResult result) {
    private static final String PERCENT = "Percent";

    public static Document listing(List<Studies.Description> studies) {
        List<List<String>> rows = studies.stream()
                .map(study -> List.of(study.name(), study.question(), String.join(" ", study.options())))
                .toList();
        Table table = new Table(List.of("name", "question", "takes"), 3, rows);
        return new Document("Studies", List.of(), List.of(), List.of(new Section("Studies", "", List.of(table))));
    }

    public Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("study", study.name());
        fields.put("question", study.question());
        fields.put("method", result.method());
        fields.put("seed", seed);
        fields.put("findings", result.findings());
        fields.put("rows", result.rows());
        return fields;
    }

    public Document document() {
        List<Finding> findings = result.findings().stream()
                .map(one -> new Finding(
                        one.topic(), one.conclusive() ? Finding.Tone.NEUTRAL : Finding.Tone.DOUBTFUL, one.text()))
                .toList();
        List<Block> blocks = new ArrayList<>();
        result.figures().forEach(figure -> blocks.add(plotOf(figure)));
        blocks.add(tableOf(result.summary()));
        return new Document(
                "Study: " + study.name(),
                findings,
                List.of(result.method()),
                List.of(new Section(study.question(), "", blocks)));
    }

    private static Plot plotOf(Figure figure) {
        return new Plot(
                figure.title(),
                figure.caption(),
                axisOf(figure.x()),
                axisOf(figure.y()),
                figure.series().stream().map(StudyView::seriesOf).toList(),
                figure.marks().stream()
                        .map(mark -> new Plot.Mark(mark.x(), mark.label()))
                        .toList());
    }

    private static Plot.Axis axisOf(Figure.Axis axis) {
        return new Plot.Axis(axis.title(), axis.logarithmic(), axis.labels());
    }

    private static Plot.Series seriesOf(Figure.Series series) {
        Plot.Style style = switch (series.style()) {
            case LINE -> Plot.Style.LINE;
            case DASHED -> Plot.Style.DASHED;
            case POINTS -> Plot.Style.POINTS;
            case BARS -> Plot.Style.BARS;
        };
        return new Plot.Series(
                series.name(),
                style,
                series.points().stream()
                        .map(point -> new Plot.Point(point.x(), point.y()))
                        .toList());
    }

    private static Table tableOf(List<? extends Record> records) {
        List<Map<String, Object>> rows = records.stream().map(Json::fieldsOf).toList();
        Map<String, Object> first = rows.getFirst();
        return Table.of(
                first.keySet().stream().map(StudyView::heading).toList(),
                (int) first.values().stream()
                        .takeWhile(String.class::isInstance)
                        .count(),
                rows.stream()
                        .map(row -> row.entrySet().stream()
                                .map(field -> cell(field.getKey(), field.getValue()))
                                .toList())
                        .toList());
    }

    /** Turns extraFaultsPercent into "extra faults %", and p99Micros into "p99 us". */
    private static String heading(String field) {
        return field.replace(PERCENT, " %")
                .replace("Micros", " us")
                .replace("Millis", " ms")
                .replace("PerSecond", "/s")
                .replaceAll("[A-Z]", " $0")
                .toLowerCase(Locale.ROOT);
    }

    private static Cell cell(String field, @Nullable Object value) {
        return switch (value) {
            case null -> Cell.NONE;
            case Boolean yes -> Cell.plain(yes ? "yes" : "no");
            case Double real ->
                Cell.number(real, field.endsWith(PERCENT) ? share -> Numbers.fixed(share, 1) : Numbers::rounded);
            case Number whole -> Cell.whole(whole.longValue());
            default -> Cell.plain(value.toString());
        };
    }
}
