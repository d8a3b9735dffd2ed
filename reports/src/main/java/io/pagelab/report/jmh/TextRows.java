package io.pagelab.report.jmh;

import io.pagelab.report.result.TextFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the table that {@code -rf text} writes and that ends a console log. For one thread. */
final class TextRows {
    private static final Pattern MODE = Pattern.compile("(?<= )(" + String.join("|", ScoreUnit.MODES) + ")(?= |$)");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_$][^ :/]*\\.[\\p{L}_$][^ :/.]*(:[^ ]*)?(?= |$)");
    /** A console may have turned the signs for "about" and "plus or minus" into anything. */
    private static final Pattern ABOUT = Pattern.compile("(?:([0-9]+) +)?[^0-9 ]+ *(0|10[^0-9., ][^ ]*|10)");

    private static final Pattern SIGN = Pattern.compile("^[^\\p{Nd}NI∞]+");

    private final ConsoleLog log;
    private final TableRows table;
    private final TextHeader header;

    private TextRows(ConsoleLog log, TextHeader header) {
        this.log = log;
        this.table = new TableRows(log.name());
        this.header = header;
    }

    /** The rows of every table in the file. Empty if there is no table and no sign of a run. */
    static Optional<List<JmhRow>> allIn(TextFile file) {
        ConsoleLog log = ConsoleLog.of(file);
        List<List<JmhRow>> tables = new ArrayList<>();
        int end = log.lines().size();
        for (int i = end - 1; i >= 0; i--) {
            Optional<TextHeader> header = TextHeader.parse(log.lines().get(i));
            if (header.isPresent()) {
                if (tables.isEmpty()) {
                    log.requireNoRunFrom(i);
                }
                tables.addFirst(new TextRows(log, header.get()).read(i + 1, end));
                end = i;
            }
        }
        if (tables.isEmpty()) {
            log.requireNoRunFrom(0);
            return Optional.empty();
        }
        // A job that prints its result file after the run shows the same table twice.
        return Optional.of(tables.stream().distinct().flatMap(List::stream).toList());
    }

    private List<JmhRow> read(int from, int to) {
        String above = "";
        boolean inTable = true;
        for (int i = from; i < to; i++) {
            String row = header.withoutPrefix(log.lines().get(i));
            if (row.isEmpty()) {
                continue;
            }
            Matcher name = NAME.matcher(row);
            Optional<MatchResult> mode = MODE.matcher(row).results().reduce((_, last) -> last);
            boolean isRow = name.lookingAt() && mode.isPresent();
            if (inTable && log.endsAt(i) && isCut(row, above, mode)) {
                throw table.cutShort(i + 1);
            }
            if (isRow && TableRows.isWanted(name.group())) {
                Optional<TableRows.Line> line = lineOf(i + 1, row, name.group(), mode.orElseThrow());
                if (line.isEmpty() && inTable) {
                    throw log.endsAt(i)
                            ? table.cutShort(i + 1)
                            : table.refusal(i + 1, "the header's parameters, a mode, a score and a unit", row);
                }
                line.ifPresent(table::add);
            }
            // Another process may have printed into the table, so the rows after its line count too.
            inTable = isRow;
            above = row;
        }
        return table.rows(log.setup());
    }

    /** Judges the file's last line by the row above it, where that shows what a whole row looks like. */
    private boolean isCut(String row, String above, Optional<MatchResult> mode) {
        if (mode.isEmpty()) {
            return above.startsWith(row)
                    || (!log.endsWithLineBreak() && NAME.matcher(row).lookingAt());
        }
        boolean isSecondary = row.split(" ", 2)[0].contains(":");
        String unit = row.substring(row.lastIndexOf(' ') + 1);
        return !log.endsWithLineBreak()
                && row.length() < above.length()
                && (isSecondary || ScoreUnit.of(unit, mode.get().group()).isEmpty())
                && !log.anEarlierLineEndsWith(" " + unit);
    }

    private Optional<TableRows.Line> lineOf(int number, String row, String name, MatchResult mode) {
        int unitStart = row.lastIndexOf(' ') + 1;
        String figures =
                row.substring(mode.end(), Math.max(mode.end(), unitStart)).strip();
        List<Printed> numbers = numbersIn(figures);
        int threads = header.hasThreads() && !numbers.isEmpty()
                ? (int) numbers.removeFirst().value()
                : 0;
        // JMH leaves the count out when it is 1, and then there is no error either.
        long samples = numbers.size() > 1 && figures.matches("\\p{Nd}+ .*")
                ? (long) numbers.removeFirst().value()
                : 0;
        if (header.hasThreads() && numbers.size() == 3) {
            // The seconds of an iteration.
            numbers.removeFirst();
        }
        if (numbers.isEmpty()
                || numbers.size() > 2
                || Printed.parse(row.substring(unitStart)).isPresent()) {
            return Optional.empty();
        }
        Printed error = numbers.size() > 1 ? numbers.getLast() : Printed.NONE;
        return header.paramsOf(row, name.length(), mode)
                .map(params -> new TableRows.Line(
                        number,
                        name,
                        mode.group(),
                        threads,
                        params,
                        samples,
                        numbers.getFirst(),
                        error,
                        row.substring(unitStart)));
    }

    /** Empty if one of them is no number. */
    private static List<Printed> numbersIn(String figures) {
        List<Printed> numbers = new ArrayList<>();
        Matcher about = ABOUT.matcher(figures);
        if (about.matches()) {
            Optional.ofNullable(about.group(1)).flatMap(Printed::parse).ifPresent(numbers::add);
            numbers.add(Printed.approximately(about.group(2)));
            return numbers;
        }
        for (String word : figures.split(" +", -1)) {
            boolean followsScore = !numbers.isEmpty() && !word.matches("-[0-9].*");
            String unsigned = followsScore ? SIGN.matcher(word).replaceFirst("") : word;
            if (!unsigned.isEmpty()) {
                Optional<Printed> number = Printed.parse(unsigned);
                if (number.isEmpty()) {
                    return new ArrayList<>();
                }
                numbers.add(number.get());
            }
        }
        return numbers;
    }
}
