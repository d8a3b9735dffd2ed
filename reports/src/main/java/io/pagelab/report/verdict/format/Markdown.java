package io.pagelab.report.verdict.format;

import io.pagelab.report.text.PlainText;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Verdict;
import io.pagelab.report.view.Numbers;
import io.pagelab.report.view.Table;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A comparison as a comment on a pull request. What needs attention is open, and the rest folded. For one thread. */
final class Markdown {
    /** GitHub takes 65,536 characters. The rest is room for the closing lines, and for a job's own. */
    private static final int MOST_BYTES = 58_000;

    private static final int MOST_WARNINGS = 10;
    private static final int LONGEST_TEXT = 300;
    private static final Pattern ACTIVE = Pattern.compile("[\\\\`*_\\[\\]<>&|~$!#@\"]|:(?=\\S)|(?i)(?<=www)\\.");

    private final StringBuilder text = new StringBuilder();
    private int bytes;

    private Markdown() {}

    static String of(Comparison comparison) {
        VerdictView view = new VerdictView(comparison);
        Markdown page = new Markdown();
        page.add("### " + view.headline() + "\n\n");
        page.add("**Verdict:** " + view.findings().getFirst().text() + " " + escaped(view.sides()) + ".\n\n");
        comparison.failures().stream()
                .limit(MOST_WARNINGS)
                .forEach(failure -> page.add("> **Failure:** " + escaped(failure) + "\n\n"));
        List<String> warnings = comparison.warnings();
        warnings.stream().limit(MOST_WARNINGS).forEach(warning -> page.add("> Warning: " + escaped(warning) + "\n\n"));
        if (warnings.size() > MOST_WARNINGS) {
            page.add("> And " + Numbers.counted(warnings.size() - MOST_WARNINGS, "more warning") + ".\n\n");
        }

        Table table = view.table();
        page.addTable(rowsOf(table, view, List.of(Verdict.REGRESSED, Verdict.MISSING, Verdict.IMPROVED)));
        for (Verdict folded : List.of(Verdict.INCONCLUSIVE, Verdict.NEW, Verdict.UNCHANGED)) {
            Table rows = rowsOf(table, view, List.of(folded));
            page.addFolded(Numbers.counted(rows.rows().size(), folded.word() + " row"), rows);
        }
        page.addFolded("Remarks", view.remarks());
        page.add("<sub>" + escaped(comparison.method()) + "</sub>\n");
        return page.text.toString();
    }

    private static Table rowsOf(Table table, VerdictView view, List<Verdict> verdicts) {
        return new Table(
                table.header(),
                table.textColumns(),
                IntStream.range(0, table.rows().size())
                        .filter(i -> verdicts.contains(view.rows().get(i).verdict()))
                        .mapToObj(table.rows()::get)
                        .toList());
    }

    private void addFolded(String summary, Table table) {
        if (!table.rows().isEmpty()) {
            add("<details><summary>" + summary + "</summary>\n\n");
            addTable(table);
            add("</details>\n\n");
        }
    }

    private void addTable(Table table) {
        if (table.rows().isEmpty()) {
            return;
        }
        add("| " + String.join(" | ", table.header()) + " |\n");
        add(IntStream.range(0, table.header().size())
                .mapToObj(column -> table.holdsNumbers(column) ? "--:" : "---")
                .collect(Collectors.joining("|", "|", "|\n")));
        int left = table.rows().size();
        for (List<String> row : table.rows()) {
            String line = row.stream()
                    .skip(1)
                    .map(Markdown::escaped)
                    .collect(Collectors.joining(" | ", "| <code>" + escaped(row.getFirst()) + "</code> | ", " |\n"));
            if (bytes + sizeOf(line) > MOST_BYTES) {
                add("\nThere is no room for " + Numbers.counted(left, "more row") + "; see index.html.\n");
                break;
            }
            add(line);
            left--;
        }
        add("\n");
    }

    private void add(String part) {
        text.append(part);
        bytes += sizeOf(part);
    }

    private static int sizeOf(String part) {
        return part.getBytes(StandardCharsets.UTF_8).length;
    }

    /** Entities are text to every dialect. A space of no width keeps a forge from finding people and issues. */
    private static String escaped(String text) {
        String printable = PlainText.printable(text);
        String clipped = printable.codePointCount(0, printable.length()) > LONGEST_TEXT
                ? printable.substring(0, printable.offsetByCodePoints(0, LONGEST_TEXT)) + "..."
                : printable;
        return ACTIVE.matcher(clipped).replaceAll(sign -> {
            char letter = sign.group().charAt(0);
            return "&#" + (int) letter + ";" + (letter == '@' || letter == '#' ? "&#8203;" : "");
        });
    }
}
