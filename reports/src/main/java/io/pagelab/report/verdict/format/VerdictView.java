package io.pagelab.report.verdict.format;

import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.JudgedRow;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Intervals;
import io.pagelab.report.view.Link;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Lays a comparison out for people: the answer first, then the rows, gravest first. */
public final class VerdictView {
    private static final List<Verdict> GRAVEST_FIRST = List.of(
            Verdict.REGRESSED, Verdict.MISSING, Verdict.INCONCLUSIVE, Verdict.IMPROVED, Verdict.NEW, Verdict.UNCHANGED);
    private static final int MOST_NAMED = 3;
    private static final int MOST_PLOTTED = 100;

    private final Comparison comparison;
    private final List<JudgedRow> rows;
    private final boolean shortNamesSuffice;

    VerdictView(Comparison comparison) {
        this.comparison = comparison;
        this.rows = comparison.rows().stream()
                .sorted(Comparator.comparingInt((JudgedRow row) -> GRAVEST_FIRST.indexOf(row.verdict()))
                        .thenComparingDouble(row -> row.verdict() == Verdict.REGRESSED ? -slowdownOf(row) : 0))
                .toList();
        this.shortNamesSuffice =
                rows.stream().map(row -> row.key().shortLabel()).distinct().count() == rows.size();
    }

    public static Document document(Comparison comparison) {
        VerdictView view = new VerdictView(comparison);
        List<Section> sections = new ArrayList<>();
        if (!view.rows.isEmpty()) {
            Intervals plot = view.plot();
            List<Block> blocks = plot.entries().isEmpty() ? List.of(view.table()) : List.of(plot, view.table());
            sections.add(new Section("Candidate against baseline", comparison.method(), blocks));
        }
        Table remarks = view.remarks();
        if (!remarks.rows().isEmpty()) {
            sections.add(new Section("Remarks", "", List.of(remarks)));
        }
        if (!comparison.profiles().isEmpty()) {
            List<Block> links = comparison.profiles().stream()
                    .<Block>map(profile -> new Link(profile.title(), profile.fileName()))
                    .toList();
            sections.add(new Section("Profiles", "", links));
        }
        List<String> notes = new ArrayList<>(List.of(view.sides() + "."));
        notes.addAll(comparison.warnings());
        return new Document(view.headline(), view.findings(), notes, sections);
    }

    String headline() {
        Comparison.Shard shard = comparison.shard();
        String answer = rows.isEmpty()
                ? "Nothing to judge"
                : switch (comparison.verdict()) {
                    case REGRESSED -> "Performance regressed";
                    case MISSING -> "Results are missing";
                    case INCONCLUSIVE ->
                        comparison.failures().isEmpty()
                                ? "Inconclusive: no regression shown, and none ruled out"
                                : "The run failed";
                    case IMPROVED -> "Performance improved";
                    case UNCHANGED, NEW -> "No regression";
                };
        return shard == null ? answer : answer + " (shard " + shard.index() + " of " + shard.count() + ")";
    }

    String sides() {
        return "Candidate " + comparison.candidate() + " against baseline " + comparison.baseline();
    }

    /** The overall verdict with the count of each kind, and then the rows that changed, by name. */
    List<Finding> findings() {
        List<String> counts = new ArrayList<>();
        List<Finding> findings = new ArrayList<>();
        for (Verdict verdict : GRAVEST_FIRST) {
            List<JudgedRow> these =
                    rows.stream().filter(row -> row.verdict() == verdict).toList();
            if (these.isEmpty()) {
                continue;
            }
            counts.add(Numbers.whole(these.size()) + " " + verdict.word());
            if (verdict.fails() || verdict == Verdict.IMPROVED) {
                String topic = verdict.name().charAt(0) + verdict.word().substring(1);
                findings.add(new Finding(topic, Wording.tone(verdict), named(these)));
            }
        }
        comparison.failures().forEach(failure -> findings.add(new Finding("Failure", Finding.Tone.BAD, failure)));
        Verdict verdict = comparison.verdict();
        String tally = rows.isEmpty()
                ? "There are no rows here."
                : "Of " + Numbers.counted(rows.size(), "row") + ", " + Numbers.listed(counts) + ".";
        Finding.Tone tone = verdict == Verdict.UNCHANGED ? Finding.Tone.GOOD : Wording.tone(verdict);
        findings.addFirst(new Finding("Verdict", tone, verdict.word() + ". " + tally));
        return findings;
    }

    /** Rows in the order of {@link #rows}. */
    Table table() {
        boolean replay = rows.stream().allMatch(Wording::isReplay);
        Map<String, Function<JudgedRow, Cell>> columns = new LinkedHashMap<>();
        columns.put(replay ? "Trace" : "Benchmark", row -> Cell.plain(nameOf(row)));
        columns.put("Verdict", row -> Cell.plain(row.verdict().word()).toned(Wording.tone(row.verdict())));
        columns.put(replay ? "Faults" : "Slowdown", row -> VerdictCells.slowdown(row.interval()));
        if (!replay) {
            columns.put("Interval", row -> VerdictCells.bounds(row.interval()));
        }
        columns.put("Threshold", row -> Cell.percent(row.threshold()));
        columns.put("Baseline", row -> VerdictCells.score(row, row.baseline()));
        columns.put("Candidate", row -> VerdictCells.score(row, row.candidate()));
        if (rows.stream().anyMatch(row -> row.allocation() != null)) {
            columns.put("Bytes/op", row -> VerdictCells.bytes(row.allocation()));
        }
        return Table.of(
                List.copyOf(columns.keySet()),
                2,
                rows.stream()
                        .map(row -> columns.values().stream()
                                .map(cell -> cell.apply(row))
                                .toList())
                        .toList());
    }

    List<JudgedRow> rows() {
        return rows;
    }

    /** A remark that many rows share is given once. */
    Table remarks() {
        Map<String, List<String>> namesByRemark = rows.stream()
                .filter(row -> !Wording.remark(row).isEmpty())
                .collect(Collectors.groupingBy(
                        Wording::remark, LinkedHashMap::new, Collectors.mapping(this::nameOf, Collectors.toList())));
        List<List<String>> lines = new ArrayList<>();
        namesByRemark.forEach((remark, names) -> {
            if (names.size() > MOST_NAMED) {
                lines.add(List.of(names.getFirst() + " and " + Numbers.whole(names.size() - 1L) + " more", remark));
            } else {
                names.forEach(name -> lines.add(List.of(name, remark)));
            }
        });
        return new Table(List.of("Row", "Remark"), 2, lines);
    }

    private Intervals plot() {
        List<Intervals.Entry> entries = new ArrayList<>();
        for (JudgedRow row : rows) {
            Interval interval = row.interval();
            if (interval != null) {
                entries.add(new Intervals.Entry(
                        nameOf(row),
                        100 * interval.slowdown(),
                        100 * interval.low(),
                        100 * interval.high(),
                        100 * row.threshold(),
                        Wording.tone(row.verdict()),
                        row.verdict().word() + ": " + Wording.changes(row)));
            }
        }
        String caption = "Right of zero is worse. A row regresses when its whole interval lies there and its estimate"
                + " reaches the threshold."
                + (entries.size() > MOST_PLOTTED ? " These are the first " + MOST_PLOTTED + " rows of the table." : "");
        return new Intervals(
                "Change by row",
                caption,
                rows.stream().allMatch(Wording::isReplay) ? "More faults, %" : "More time per operation, %",
                entries.stream().limit(MOST_PLOTTED).toList());
    }

    private String named(List<JudgedRow> these) {
        String first = these.stream()
                .limit(MOST_NAMED)
                .map(row -> nameOf(row) + (Wording.changes(row).isEmpty() ? "" : ": " + Wording.changes(row)))
                .collect(Collectors.joining("; "));
        return first + (these.size() > MOST_NAMED ? "; and " + (these.size() - MOST_NAMED) + " more." : ".");
    }

    private String nameOf(JudgedRow row) {
        return shortNamesSuffice ? row.key().shortLabel() : row.key().label();
    }

    private static double slowdownOf(JudgedRow row) {
        Interval interval = row.interval();
        return interval == null ? Double.POSITIVE_INFINITY : interval.slowdown();
    }
}
