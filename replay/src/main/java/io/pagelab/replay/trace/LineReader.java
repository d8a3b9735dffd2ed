package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Splits a trace into lines that end in LF, CRLF or CR. A line is a range of one reused buffer. The buffer always has a
 * line feed behind its text, so a scan needs no other bound.
 */
final class LineReader {
    static final int LONGEST_LINE = 1 << 16;

    private static final int CAPACITY = 2 * LONGEST_LINE;

    private final TraceInput input;
    private final byte[] buffer = new byte[CAPACITY + 1 + Swar.PADDING];
    private int filled;
    private int start;
    private int end;
    private int nextStart;
    private long number;
    private long nextNumber = 1;
    private boolean terminated;
    private boolean exhausted;

    LineReader(TraceInput input) {
        this.input = input;
        buffer[0] = '\n';
    }

    /** Moves to the next line, or returns false at the end. */
    boolean next() {
        number = nextNumber;
        start = nextStart;
        findEnd();
        return terminated || (end > start && !input.isCutShort());
    }

    /** Joins the next line to the present one, or returns false if there is none. The line may move in the buffer. */
    boolean extend() {
        if (!terminated) {
            return false;
        }
        findEnd();
        return true;
    }

    private void findEnd() {
        nextNumber++;
        end = lineEnd(nextStart);
        // The byte after a carriage return must be in sight, since it may be a line feed.
        while (end - start <= LONGEST_LINE && end + (buffer[end] == '\r' ? 1 : 0) >= filled && refill()) {
            end = lineEnd(end);
        }
        if (end - start > LONGEST_LINE) {
            throw error("the line is longer than the limit of " + LONGEST_LINE + " bytes"
                    + (nextNumber > number + 1 ? "; a quote is not closed" : ""));
        }
        terminated = end < filled;
        nextStart = Math.min(filled, end + terminatorLength(end));
    }

    private int lineEnd(int from) {
        for (int at = from; ; at += Long.BYTES) {
            long word = Swar.word(buffer, at);
            int before = Swar.firstMarked(Swar.mark(word, '\n') | Swar.mark(word, '\r'));
            if (before < Long.BYTES) {
                return at + before;
            }
        }
    }

    /** Of the line ending at that index; 0 if there is none. */
    int terminatorLength(int at) {
        if (buffer[at] == '\r') {
            return buffer[at + 1] == '\n' ? 2 : 1;
        }
        return buffer[at] == '\n' ? 1 : 0;
    }

    /** Moves the present line to the front and reads more behind it. */
    private boolean refill() {
        if (exhausted) {
            return false;
        }
        System.arraycopy(buffer, start, buffer, 0, filled - start);
        filled -= start;
        end -= start;
        start = 0;
        int read = input.read(buffer, filled, CAPACITY - filled);
        exhausted = read < 0;
        filled += Math.max(read, 0);
        buffer[filled] = '\n';
        return !exhausted;
    }

    /** Steps back before the present line. */
    void unread() {
        nextStart = start;
        nextNumber = number;
    }

    void skip(int lines) {
        for (int i = 0; i < lines; i++) {
            next();
        }
    }

    /** As many of the next lines as the buffer holds, however a pipe hands them over. They stay unread. */
    List<String> preview() {
        start = nextStart;
        boolean more = true;
        while (more && filled - start < CAPACITY) {
            more = refill();
        }
        nextStart = start;
        List<String> lines = decode(start, filled).lines().toList();
        return exhausted || lines.size() == 1 ? lines : lines.subList(0, lines.size() - 1);
    }

    /** Where the next line starts, for a reader that takes simple lines straight from the buffer. */
    int nextStart() {
        return nextStart;
    }

    /** Where the text in the buffer ends. */
    int filled() {
        return filled;
    }

    /** Notes that a reader has taken so many whole lines, which end before that index. */
    void took(int lines, int to) {
        nextNumber += lines;
        nextStart = to;
    }

    byte[] buffer() {
        return buffer;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    /** False for a last line that has no line ending. */
    boolean isTerminated() {
        return terminated;
    }

    String text() {
        return decode(start, end);
    }

    String decode(int from, int to) {
        return new String(buffer, from, to - from, StandardCharsets.UTF_8);
    }

    /** Names the file, the present line, its text and the cause. */
    BadInputException error(String cause) {
        input.failIfDamaged();
        return input.error("line " + number + ": " + UserText.quote(text()) + ": " + cause);
    }
}
