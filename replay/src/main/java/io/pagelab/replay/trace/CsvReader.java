package io.pagelab.replay.trace;

import io.pagelab.replay.input.UserText;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads a table with one access a row. A key that is a number keeps its value, as in any other format. Other text is
 * numbered by a dictionary, within a range of keys that no number is left in.
 */
final class CsvReader implements RecordReader {
    /** The upper half of the keys that stand for text. Any would do; a number that has it is taken as text. */
    private static final long TEXT = 0xA5A5A5A5L;

    private final TraceInput input;
    private final LineReader line;
    private final TableLayout table;
    private final byte[] bytes;
    private final TableRows rows;
    private final Cells cells;
    private final Columns columns;
    private final Digits digits;
    private final Dictionary texts = new Dictionary();

    // -1 and 2^64 - 1 have the same bits, so whichever of their two kinds comes second is taken as text.
    private boolean sawNegative;
    private boolean sawHuge;

    CsvReader(TraceInput input, LineReader line, TableLayout table, Columns columns) {
        this.input = input;
        this.line = line;
        this.table = table;
        this.columns = columns;
        bytes = line.buffer();
        rows = new TableRows(line, table, table.width(), columns.key() == 0);
        cells = rows.cells();
        digits = new Digits(bytes);
    }

    @Override
    public void fill(AccessBatch batch) {
        while (batch.hasRoom() && rows.next()) {
            batch.add(key(), columns.operation() != Columns.NONE && isWrite());
        }
    }

    @Override
    public Optional<TraceClock> clock(TimeOptions options, Consumer<String> notes) {
        int column = TimeColumn.find(table, options, input);
        return column < 0
                ? Optional.empty()
                : new TimeColumn(line, cells, column, table.delimiter()).clock(table, options, input, notes);
    }

    private long key() {
        int start = cells.start(columns.key());
        boolean negative = bytes[start] == '-';
        boolean hexadecimal = digits.hasHexPrefix(start);
        int first = start + (negative ? 1 : 0) + (hexadecimal ? 2 : 0);
        long magnitude = hexadecimal ? digits.hexadecimal(first) : digits.decimal(first);
        int end = cells.end(columns.key());
        boolean padded = !hexadecimal && bytes[first] == '0' && end - start > 1;
        if (digits.end() != end || end == first || padded || digits.overflowed()) {
            return textKey();
        }
        long value = negative ? -magnitude : magnitude;
        if (value >= 0) {
            return negative ? textKey() : value;
        }
        sawNegative |= negative && !sawHuge;
        sawHuge |= !sawNegative;
        return negative == sawNegative && value >>> Integer.SIZE != TEXT ? value : textKey();
    }

    private long textKey() {
        int start = cells.start(columns.key());
        int end = cells.end(columns.key());
        if (start == end) {
            throw line.error("the key is empty");
        }
        if (bytes[start] == '#' || Swar.indexOf(bytes, start, end, '+') < end) {
            String text = cells.text(columns.key());
            String damage = Spreadsheets.damage(text);
            if (damage != null) {
                throw line.error("the key " + UserText.quote(text) + " " + damage);
            }
        }
        if (texts.isEmpty() && isNumberInOtherDigits(cells.text(columns.key()))) {
            // Among numbers it would pass for a new page. Among other text it is a key like any.
            throw line.error("the key " + UserText.quote(cells.text(columns.key())) + " has digits other than 0 to 9");
        }
        return TEXT << Integer.SIZE | texts.numberOf(cells.bytes(columns.key()));
    }

    private static boolean isNumberInOtherDigits(String key) {
        return key.codePoints().allMatch(Character::isDigit) && key.chars().anyMatch(digit -> digit > '9');
    }

    private boolean isWrite() {
        Operation operation = Operation.in(cells, columns.operation());
        if (operation == null) {
            throw line.error(UserText.quote(cells.text(columns.operation())) + " in column " + (columns.operation() + 1)
                    + " is no known read or write, such as R, write, get or 2a; --op-column none reads every row");
        }
        return operation == Operation.WRITE;
    }
}
