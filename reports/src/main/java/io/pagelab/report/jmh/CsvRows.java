package io.pagelab.report.jmh;

import io.pagelab.report.result.ResultFileException;
import io.pagelab.report.result.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads what {@code -rf csv} and {@code -rf scsv} write, also after a spreadsheet saved it. For one thread. */
final class CsvRows {
    /** A line with the cells Mode and Benchmark, in any order. */
    private static final Pattern HEADER =
            Pattern.compile("(?im)^(?=(?:.{0,2000}[,;\\t])?[\" ]{0,9}Mode[\" ]{0,9}(?:[,;\\t]|$))"
                    + "(?:.{0,2000}[,;\\t])?[\" ]{0,9}Benchmark[\" ]{0,9}(?:[,;\\t]|$)");

    private static final Pattern DELIMITER = Pattern.compile("(?i)(?<=Mode|Benchmark)[\" ]*([,;\\t])");
    private static final String PARAM = "param:";

    private final TextFile file;
    private final TableRows table;
    private final Set<String> lastCells = new HashSet<>();
    private List<String> header = List.of();
    private int line;

    private CsvRows(TextFile file) {
        this.file = file;
        this.table = new TableRows(file.name());
    }

    /** Empty if the file has no such header. */
    static Optional<List<JmhRow>> allIn(TextFile file) {
        Matcher header = HEADER.matcher(file.text());
        Matcher delimiter = DELIMITER.matcher(file.text());
        return header.find() && delimiter.find(header.start())
                ? Optional.of(new CsvRows(file).read(header.start(), delimiter.group(1)))
                : Optional.empty();
    }

    private List<JmhRow> read(int start, String delimiter) {
        int linesAbove = (int) file.text().substring(0, start).lines().count();
        String text = file.text().substring(start);
        int lastLine = linesAbove + (int) text.stripTrailing().lines().count();
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(!delimiter.equals("\t"))
                .get();
        try (CSVParser parser = CSVParser.parse(text, format)) {
            for (CSVRecord cells : parser) {
                line = linesAbove + (int) parser.getCurrentLineNumber();
                accept(cells.stream().map(CsvRows::trimmed).toList(), line == lastLine);
            }
        } catch (IOException | UncheckedIOException e) {
            throw String.valueOf(e.getMessage()).contains("EOF")
                    ? table.cutShort(lastLine)
                    : new ResultFileException(file.name(), "line " + (line + 1), "a quotation mark is out of place");
        }
        return table.rows(Map.of());
    }

    private static String trimmed(String cell) {
        return cell.replace('\u00A0', ' ').replace("\uFEFF", "").strip();
    }

    private void accept(List<String> cells, boolean isLast) {
        List<String> filled = cells.stream().filter(cell -> !cell.isEmpty()).toList();
        if (filled.isEmpty() || filled.equals(List.of("```"))) {
            return;
        }
        // Files that were joined have several headers, each with its own parameters.
        if (filled.stream().anyMatch("Mode"::equalsIgnoreCase)
                && filled.stream().anyMatch("Benchmark"::equalsIgnoreCase)) {
            header = cells;
            return;
        }
        if (isLast && cells.size() < header.size()) {
            throw table.cutShort(line);
        }
        if (cells.size() < header.size()
                || !String.join("", cells.subList(header.size(), cells.size())).isEmpty()) {
            throw table.refusal(line, header.size() + " cells, as in the header", String.join("|", cells));
        }
        checkLastCell(cells.get(header.size() - 1), isLast && !file.text().endsWith("\n"));
        if (TableRows.isWanted(cell(cells, "benchmark"))) {
            table.add(lineOf(cells));
        }
    }

    /** A parameter has no closing quote, so only the rows above can show that it lost its end. */
    private void checkLastCell(String cell, boolean endsTheFile) {
        if (lastCells.add(cell)
                && endsTheFile
                && lastCells.stream().anyMatch(other -> other.length() > cell.length() && other.startsWith(cell))) {
            throw new ResultFileException(
                    file.name(), "line " + line, "the file seems cut short; if it is whole, end it with a line break");
        }
    }

    private TableRows.Line lineOf(List<String> cells) {
        String mode = cell(cells, "mode");
        if (!ScoreUnit.MODES.contains(mode)) {
            throw table.refusal(line, "a mode: " + String.join(", ", ScoreUnit.MODES), mode);
        }
        SortedMap<String, String> params = new TreeMap<>();
        for (int i = 0; i < header.size(); i++) {
            if (header.get(i).toLowerCase(Locale.ROOT).startsWith(PARAM)
                    && !cells.get(i).isEmpty()) {
                params.put(header.get(i).substring(PARAM.length()).strip(), cells.get(i));
            }
        }
        String error = optionalCell(cells, "((score|mean) )?error.*").orElse("");
        return new TableRows.Line(
                line,
                cell(cells, "benchmark"),
                mode,
                (int) count(cells, "threads"),
                params,
                count(cells, "samples"),
                number(optionalCell(cells, "mean").orElseGet(() -> cell(cells, "score"))),
                error.isEmpty() ? Printed.NONE : number(error),
                cell(cells, "unit"));
    }

    private long count(List<String> cells, String column) {
        String text = optionalCell(cells, column).orElse("");
        return text.isEmpty() ? 0 : (long) number(text).value();
    }

    private Printed number(String text) {
        return Printed.parse(text).orElseThrow(() -> table.refusal(line, "a number of zero or more", text));
    }

    private String cell(List<String> cells, String column) {
        return optionalCell(cells, column)
                .orElseThrow(() -> new ResultFileException(file.name(), "", "the header has no column " + column));
    }

    private Optional<String> optionalCell(List<String> cells, String columnPattern) {
        Pattern title = Pattern.compile(columnPattern, Pattern.CASE_INSENSITIVE);
        return IntStream.range(0, header.size())
                .filter(i -> title.matcher(header.get(i)).matches())
                .mapToObj(cells::get)
                .findFirst();
    }
}
