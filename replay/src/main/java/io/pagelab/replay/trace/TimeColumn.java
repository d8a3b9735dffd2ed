package io.pagelab.replay.trace;

import io.pagelab.replay.input.UserText;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The column of a table that tells the time: as a number of some unit, or by the clock as in ISO 8601. */
final class TimeColumn {
    private static final long SECOND = 1_000_000_000;

    /** From here up, a number whose digits stop short of its point was probably rounded to fit a cell. */
    private static final BigDecimal LEAST_ROUNDED = BigDecimal.valueOf(1_000_000);

    /** The groups are those of {@link TimeOptions#UNITS}. */
    private static final Pattern NAME = Pattern.compile("(?:time[ _-]?stamp|date[ _-]?time|time|ts)[ _(\\[/-]*"
            + "(?:(ns|nsecs?|nanos(?:econds)?)|([u\u00b5\u03bc]s|usecs?|micros(?:econds)?)"
            + "|(ms|msecs?|millis(?:econds)?)|(s|secs?|seconds))?[)\\]]?");

    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})([eE][-+]?\\d{1,2})?");

    private static final String CLOCK_EXAMPLE = "2025-01-31 23:59:59.125";
    private static final Pattern CLOCK = Pattern.compile(
            "(?:(\\d{4}[-/.]\\d\\d[-/.]\\d\\d)[T ])?(\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?) ?(Z|[-+]\\d\\d(?::?\\d\\d)?)?");

    private final LineReader line;
    private final Cells cells;
    private final int column;
    private final boolean decimalComma;

    TimeColumn(LineReader line, Cells cells, int column, char delimiter) {
        this.line = line;
        this.cells = cells;
        this.column = column;
        this.decimalComma = delimiter != ',';
    }

    /** The column that the options give, or else the first with a usual name; negative if there is none. */
    static int find(TableLayout table, TimeOptions options, TraceInput input) {
        if (options.column() != null) {
            return Columns.find(table, options.column(), input);
        }
        int column = IntStream.range(0, table.header().size())
                .filter(index -> named(table, index).matches())
                .findFirst()
                .orElse(-1);
        if (column < 0 && options.unit() != null) {
            throw input.error("has no column named for the time; say with --time-column which one holds it");
        }
        return column;
    }

    /** Neither a unit nor the order of day and month is guessed. Such a column is passed over with a note, unless it was asked for. */
    Optional<TraceClock> clock(TableLayout table, TimeOptions options, TraceInput input, Consumer<String> notes) {
        List<String> firstRow = table.sample().getFirst();
        String first = column < firstRow.size() ? plain(firstRow.get(column)) : "";
        if (CLOCK.matcher(first).matches()) {
            return Optional.of(new TraceClock(this::timeOfDay, SECOND));
        }
        String unit = options.unit() != null ? options.unit() : unitInName(table);
        if (unit != null) {
            return Optional.of(counting(Math.powExact(1000L, TimeOptions.UNITS.indexOf(unit))));
        }
        String name = table.header().isEmpty()
                ? String.valueOf(column + 1)
                : UserText.quote(table.header().get(column));
        String problem = "column " + name
                + (NUMBER.matcher(first).matches()
                        ? " does not say what it counts in; to use it, give --time-unit as one of "
                                + String.join(", ", TimeOptions.UNITS)
                        : " starts with " + UserText.quote(first) + "; to use it, write numbers or the form "
                                + CLOCK_EXAMPLE);
        if (options.column() != null) {
            throw input.error(problem);
        }
        notes.accept("The trace's " + problem + ".");
        return Optional.empty();
    }

    TraceClock counting(long unitNanos) {
        BigDecimal unit = BigDecimal.valueOf(unitNanos);
        return new TraceClock(() -> number().multiply(unit).longValue(), unitNanos);
    }

    private @Nullable String unitInName(TableLayout table) {
        if (table.header().isEmpty()) {
            return null;
        }
        Matcher name = named(table, column);
        for (int group = 1; name.matches() && group <= name.groupCount(); group++) {
            if (name.group(group) != null) {
                return TimeOptions.UNITS.get(group - 1);
            }
        }
        return null;
    }

    private static Matcher named(TableLayout table, int column) {
        return NAME.matcher(table.header().get(column).toLowerCase(Locale.ROOT));
    }

    private BigDecimal number() {
        String text = plain(cells.text(column));
        if (!NUMBER.matcher(text).matches()) {
            throw unfit("is not a number such as 1250 or 1.25");
        }
        BigDecimal number = new BigDecimal(text);
        if (number.scale() < 0 && number.abs().compareTo(LEAST_ROUNDED) >= 0) {
            throw unfit("has lost its last digits");
        }
        return number;
    }

    private long timeOfDay() {
        Matcher parts = CLOCK.matcher(plain(cells.text(column)));
        if (!parts.matches()) {
            throw unfit("is not of the form " + CLOCK_EXAMPLE);
        }
        try {
            LocalDate day = parts.group(1) == null
                    ? LocalDate.EPOCH
                    : LocalDate.parse(parts.group(1).replaceAll("[/.]", "-"));
            ZoneOffset zone = parts.group(3) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(3));
            LocalTime time = LocalTime.parse(parts.group(2));
            return day.toEpochSecond(LocalTime.MIDNIGHT, zone) * SECOND + time.toNanoOfDay();
        } catch (DateTimeException _) {
            throw unfit("is not on the calendar");
        }
    }

    private String plain(String text) {
        return decimalComma ? text.replace(',', '.') : text;
    }

    private RuntimeException unfit(String cause) {
        String text = cells.text(column);
        return line.error("the time " + UserText.quote(text) + " "
                + Objects.requireNonNullElse(Spreadsheets.damage(text), cause)
                + "; --time-column none ignores the timestamps");
    }
}
