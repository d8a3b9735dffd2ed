package io.pagelab.replay.trace;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits a row of a table into cells, in place. Quotes are as in RFC 4180, blanks around a cell do not count, and a
 * space as the delimiter stands for any run of them. CSV libraries make a string of every cell, which would take most
 * of a replay's time.
 */
final class Cells {
    /** How splitting a row went. */
    enum Outcome {
        SPLIT,
        OPEN_QUOTE,
        TEXT_AFTER_QUOTE
    }

    private static final char QUOTE = '"';

    private final byte[] bytes;
    private final char delimiter;
    private int[] starts = new int[16];
    private int[] ends = new int[16];
    private int count;

    /** Every row in the array is followed by a line ending, and the last by {@link Swar#PADDING} too. */
    Cells(byte[] bytes, char delimiter) {
        this.bytes = bytes;
        this.delimiter = delimiter;
    }

    /** The cells of one line, as far as it can be split. */
    static List<String> of(String line, char delimiter) {
        byte[] text = (line + "\n").getBytes(StandardCharsets.UTF_8);
        Cells cells = new Cells(Arrays.copyOf(text, text.length + Swar.PADDING), delimiter);
        cells.split(0, text.length - 1);
        return cells.texts();
    }

    Outcome split(int from, int to) {
        count = 0;
        int at = skipBlanks(from);
        while (true) {
            int next;
            if (bytes[at] == QUOTE) {
                int closing = closingQuote(at + 1, to);
                add(at + 1, closing);
                if (closing == to) {
                    return Outcome.OPEN_QUOTE;
                }
                next = delimiter == ' ' ? closing + 1 : skipBlanks(closing + 1);
                if (next < to && bytes[next] != delimiter) {
                    return Outcome.TEXT_AFTER_QUOTE;
                }
            } else {
                next = Swar.indexOf(bytes, at, to, delimiter);
                add(at, Blanks.trimEnd(bytes, at, next));
            }
            if (next == to) {
                return Outcome.SPLIT;
            }
            at = skipBlanks(next + 1);
        }
    }

    /** Of a cell that is open at {@code from}; {@code to} if it stays open. */
    int closingQuote(int from, int to) {
        int at = Swar.indexOf(bytes, from, to, QUOTE);
        while (at + 1 < to && bytes[at + 1] == QUOTE) {
            at = Swar.indexOf(bytes, at + 2, to, QUOTE);
        }
        return at;
    }

    private int skipBlanks(int from) {
        int at = from;
        while (Blanks.length(bytes, at) > 0 && (bytes[at] != delimiter || delimiter == ' ')) {
            at += Blanks.length(bytes, at);
        }
        return at;
    }

    private void add(int start, int end) {
        if (count == starts.length) {
            starts = Arrays.copyOf(starts, 2 * count);
            ends = Arrays.copyOf(ends, 2 * count);
        }
        starts[count] = start;
        ends[count++] = end;
    }

    int count() {
        return count;
    }

    /** Whether no cell from that one on has text. */
    boolean areEmptyFrom(int column) {
        for (int i = column; i < count; i++) {
            if (ends[i] > starts[i]) {
                return false;
            }
        }
        return true;
    }

    int start(int column) {
        return starts[column];
    }

    int end(int column) {
        return ends[column];
    }

    /** The first eight bytes of a cell, the first of them lowest, and zeros where it has fewer. */
    long prefix(int column) {
        long word = Swar.word(bytes, starts[column]);
        int length = ends[column] - starts[column];
        return length >= Long.BYTES ? word : word & ((1L << (length * Byte.SIZE)) - 1);
    }

    /** A copy of a cell, in which doubled quotes are single again. */
    byte[] bytes(int column) {
        int start = starts[column];
        int end = ends[column];
        if (start == 0 || bytes[start - 1] != QUOTE || Swar.indexOf(bytes, start, end, QUOTE) == end) {
            return Arrays.copyOfRange(bytes, start, end);
        }
        ByteArrayOutputStream single = new ByteArrayOutputStream();
        for (int at = start; at < end; at += bytes[at] == QUOTE ? 2 : 1) {
            single.write(bytes[at]);
        }
        return single.toByteArray();
    }

    String text(int column) {
        return new String(bytes(column), StandardCharsets.UTF_8);
    }

    List<String> texts() {
        return IntStream.range(0, count).mapToObj(this::text).toList();
    }
}
