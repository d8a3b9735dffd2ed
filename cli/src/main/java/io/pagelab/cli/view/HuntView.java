package io.pagelab.cli.view;

import static io.pagelab.report.view.Cell.plain;

import io.pagelab.hunt.HuntResult;
import io.pagelab.hunt.HuntResult.Row;
import io.pagelab.hunt.HuntResult.Violation;
import io.pagelab.hunt.Status;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Cell;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Finding.Tone;
import io.pagelab.report.view.Folded;
import io.pagelab.report.view.Listing;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Rows;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Shows a hunt: its findings in full, and then what each method got done. */
public record HuntView(HuntResult result) {
    /** The terminal names no more checks than this, and sums up by method instead. */
    private static final int LISTED = 12;

    /** It gives the figures of no more than this. */
    private static final int DETAILED = 6;

    public static Document listing(String things, String heading, List<String> names) {
        var table = new Table(List.of(heading), 1, names.stream().map(List::of).toList());
        var section = new Section(Numbers.whole(names.size()) + " " + things, "", List.of(table));
        return new Document("Hunt", List.of(), List.of(), List.of(section));
    }

    public Document document() {
        List<Section> sections = new ArrayList<>();
        result.findings().forEach(finding -> sections.add(section(sections.size() + 1, finding)));
        if (!result.checks().isEmpty()) {
            sections.add(new Section("Checks", "A pass is evidence, not proof.", checks()));
        }
        return new Document("Hunt: " + verdict().topic().toLowerCase(Locale.ROOT), answers(), List.of(), sections);
    }

    private static Section section(int number, Violation finding) {
        List<Block> blocks = Stream.of(
                        new Listing("Broken invariant", List.of(finding.invariant())),
                        new Listing("Seen", List.of(finding.message())),
                        new Listing("Settings", List.of(String.join("; ", pairs(finding.settings())))),
                        new Listing("Events", finding.events()),
                        new Listing("Detail", List.of(finding.detail())),
                        new Listing("Run it again", List.of(finding.command())))
                .filter(listing -> !listing.lines().stream().allMatch(String::isBlank))
                .map(Block.class::cast)
                .toList();
        return new Section("Finding " + number + ": " + finding.check(), "", blocks);
    }

    private List<Block> checks() {
        List<Row> rows = result.checks();
        Map<String, List<Row>> byMethod = Rows.grouped(rows, row -> row.method().label());
        List<Block> blocks = new ArrayList<>(List.of(rows.size() <= LISTED ? table(rows, false) : summary(byMethod)));
        if (rows.size() <= DETAILED) {
            withStatus(Status.PASSED).stream()
                    .filter(row -> !figures(row).isEmpty())
                    .forEach(row -> blocks.add(new Listing("Figures of " + row.name(), figures(row))));
        } else {
            byMethod.forEach((method, its) ->
                    blocks.add(new Folded(Numbers.counted(its.size(), method + " check"), table(its, true))));
        }
        return blocks;
    }

    private static Table summary(Map<String, List<Row>> byMethod) {
        return Table.of(
                List.of("method", "passed", "failed", "errors", "not run", "trials", "seconds"),
                1,
                byMethod.entrySet().stream()
                        .map(method -> summary(method.getKey(), method.getValue()))
                        .toList());
    }

    private static List<Cell> summary(String method, List<Row> rows) {
        return List.of(
                plain(method),
                count(rows, Tone.GOOD, Status.PASSED),
                count(rows, Tone.BAD, Status.FAILED, Status.HUNG, Status.CRASHED),
                count(rows, Tone.BAD, Status.ERROR),
                count(rows, Tone.DOUBTFUL, Status.NOT_RUN),
                Cell.whole(rows.stream().mapToLong(Row::trials).sum()),
                Cells.seconds(rows.stream().mapToDouble(Row::seconds).sum(), 0));
    }

    private static Cell count(List<Row> rows, Tone tone, Status... statuses) {
        long count = rows.stream()
                .filter(row -> List.of(statuses).contains(row.status()))
                .count();
        return Cell.whole(count).toned(count == 0 ? Tone.NEUTRAL : tone);
    }

    private static Table table(List<Row> rows, boolean withRemarks) {
        List<String> header = new ArrayList<>(List.of("check", "result", "trials", "seconds"));
        if (withRemarks) {
            header.add(2, "remarks");
        }
        return Table.of(
                header,
                header.size() - 2,
                rows.stream().map(row -> cells(row, withRemarks)).toList());
    }

    private static List<Cell> cells(Row row, boolean withRemarks) {
        Tone tone = switch (row.status()) {
            case PASSED -> Tone.GOOD;
            case NOT_RUN -> Tone.DOUBTFUL;
            case FAILED, HUNG, CRASHED, ERROR -> Tone.BAD;
        };
        boolean ran = row.status() != Status.NOT_RUN;
        List<Cell> cells = new ArrayList<>(
                List.of(plain(row.name()), plain(row.status().label()).toned(tone)));
        if (withRemarks) {
            cells.add(plain(row.reason().isEmpty() ? String.join("; ", figures(row)) : row.reason()));
        }
        cells.add(ran ? Cell.whole(row.trials()) : Cell.NONE);
        cells.add(ran ? Cells.seconds(row.seconds(), 1) : Cell.NONE);
        return cells;
    }

    /** The verdict on the whole comes last, where the eye comes to rest in a terminal. A page has it as its title. */
    private List<Finding> answers() {
        List<Finding> answers = new ArrayList<>();
        for (Row row : result.checks()) {
            String caution = row.figures().get(Outcome.CAUTION);
            if (caution != null) {
                answers.add(new Finding("Caution", Tone.DOUBTFUL, row.name() + ": " + caution + "."));
            }
        }
        Rows.grouped(withStatus(Status.NOT_RUN), Row::reason)
                .forEach((reason, rows) ->
                        answers.add(new Finding("Not run", Tone.DOUBTFUL, names(rows) + ": " + reason + ".")));
        Rows.grouped(withStatus(Status.ERROR), Row::reason)
                .forEach((reason, rows) ->
                        answers.add(new Finding("No verdict", Tone.BAD, names(rows) + ": " + reason + ".")));
        int number = 0;
        for (Violation finding : result.findings()) {
            answers.add(
                    new Finding("Finding " + ++number, Tone.BAD, finding.check() + " breaks: " + finding.invariant()));
        }
        answers.add(verdict());
        return answers;
    }

    private Finding verdict() {
        String extent =
                result.passed() + " of " + Numbers.counted(result.checks().size(), "check") + " passed in "
                        + Numbers.fixed(result.seconds(), 0) + " s, with seed " + result.seed() + ".";
        if (result.violations() > 0) {
            return new Finding(Numbers.counted(result.violations(), "violation"), Tone.BAD, extent);
        }
        return result.runFailure().isPresent()
                ? new Finding(result.stopped() ? "Stopped" : "The hunt failed", Tone.DOUBTFUL, extent)
                : new Finding("No violation", Tone.GOOD, extent);
    }

    private List<Row> withStatus(Status status) {
        return result.checks().stream().filter(row -> row.status() == status).toList();
    }

    private static String names(List<Row> rows) {
        return rows.size() <= 3
                ? Numbers.listed(rows.stream().map(Row::name).toList())
                : Numbers.counted(rows.size(), "check");
    }

    private static List<String> figures(Row row) {
        Map<String, String> figures = new LinkedHashMap<>(row.figures());
        figures.remove(Outcome.CAUTION);
        return pairs(figures);
    }

    private static List<String> pairs(Map<String, String> values) {
        return values.entrySet().stream()
                .map(pair -> pair.getKey() + " = " + pair.getValue())
                .toList();
    }
}
