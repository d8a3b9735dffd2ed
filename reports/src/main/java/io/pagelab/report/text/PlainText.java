package io.pagelab.report.text;

import io.pagelab.report.result.StressVerdict;
import io.pagelab.report.view.Block;
import io.pagelab.report.view.Document;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Listing;
import io.pagelab.report.view.Report;
import io.pagelab.report.view.Section;
import io.pagelab.report.view.StressView;
import io.pagelab.report.view.Table;
import io.pagelab.report.view.TraceView;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Renders a report for a terminal: tables first and the findings last, where the eye comes to rest. */
public final class PlainText {
    /** Controls, line separators, and the format characters that reorder or hide text. */
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private final List<String> lines = new ArrayList<>();

    private PlainText() {}

    public static String render(Report report) {
        PlainText text = new PlainText();
        for (TraceView trace : report.traces()) {
            text.lines.add(trace.name() + ": " + trace.size());
            text.addTable(trace.table());
            text.lines.add("");
        }
        if (!report.results().scores().isEmpty()) {
            text.addTable(report.scores().table());
            text.lines.addAll(List.of(report.scores().tableNote(), ""));
            List<List<String>> rows = report.scores().table().rows();
            report.flames()
                    .forEach((row, flame) -> text.lines.addAll(List.of(
                            "Profile of " + String.join(", ", rows.get(row).subList(0, 4)), "  " + flame.summary())));
        }
        if (!report.stress().tests().isEmpty()) {
            text.addTable(report.stress().table());
            text.lines.add("");
            report.stress().tests().forEach(text::addTrouble);
        }
        return text.endWith(report.notes(), report.findings());
    }

    /** Leaves out the sections that hold no table or listing. */
    public static String render(Document document) {
        PlainText text = new PlainText();
        for (Section section : document.sections()) {
            if (section.blocks().stream().anyMatch(block -> block instanceof Table || block instanceof Listing)) {
                text.lines.add(section.title());
            }
            for (Block block : section.blocks()) {
                if (block instanceof Table table) {
                    text.addTable(table);
                    text.lines.add("");
                } else if (block instanceof Listing listing) {
                    text.lines.add(listing.caption() + ":");
                    listing.lines().forEach(line -> text.lines.add(("  " + line).stripTrailing()));
                    text.lines.add("");
                }
            }
        }
        return text.endWith(document.notes(), document.findings());
    }

    /** Spells out each character that a terminal might act on, so that the text stays one inert line. */
    public static String printable(String text) {
        return UNPRINTABLE
                .matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        String.format(Locale.ROOT, "\\u%04X", match.group().codePointAt(0))));
    }

    private String endWith(List<String> notes, List<Finding> findings) {
        lines.addAll(notes);
        findings.forEach(finding -> lines.add(finding.topic() + ": " + finding.text()));
        return lines.stream().map(line -> printable(line) + "\n").collect(Collectors.joining());
    }

    private void addTrouble(StressVerdict test) {
        if (test.status() == StressVerdict.Status.PASSED) {
            return;
        }
        lines.add(StressView.shortName(test) + " (" + StressView.word(test.status()) + "): " + test.description());
        test.reason().lines().forEach(line -> lines.add("  " + line.strip()));
        test.outcomes().stream()
                .filter(StressVerdict.Outcome::isViolation)
                .forEach(outcome -> lines.add(
                        "  [" + outcome.id() + "] " + StressView.timesSeen(outcome) + ": " + outcome.description()));
        lines.add("");
    }

    private void addTable(Table table) {
        List<List<String>> rows = Stream.concat(Stream.of(table.header()), table.rows().stream())
                .map(row -> row.stream().map(PlainText::printable).toList())
                .toList();
        int[] widths = new int[table.header().size()];
        for (List<String> row : rows) {
            for (int column = 0; column < widths.length; column++) {
                widths[column] = Math.max(widths[column], row.get(column).length());
            }
        }
        for (List<String> row : rows) {
            List<String> cells = new ArrayList<>();
            for (int column = 0; column < widths.length; column++) {
                String cell = row.get(column);
                String padding = " ".repeat(widths[column] - cell.length());
                cells.add(table.holdsNumbers(column) ? padding + cell : cell + padding);
            }
            lines.add(String.join("  ", cells).stripTrailing());
        }
    }
}
