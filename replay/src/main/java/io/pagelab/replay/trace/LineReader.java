package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import java.nio.charset.StandardCharsets;

/** Splits a trace into lines that end in LF, CRLF or CR. A line is a range of one reused buffer. */
final class LineReader {
    static final int LONGEST_LINE = 1 << 16;

    private final TraceInput input;
    private final byte[] buffer = new byte[2 * LONGEST_LINE];
    private int filled;
    private int start;
    private int end;
    private int nextStart;
    private long number;
    private boolean afterCarriageReturn;
    private boolean exhausted;

    LineReader(TraceInput input) {
        this.input = input;
    }

    /** Moves to the next line, or returns false at the end. */
    boolean next() {
        number++;
        start = nextStart;
        end = start;
        if (afterCarriageReturn && (end < filled || refill()) && buffer[end] == '\n') {
            start++;
            end++;
        }
        do {
            end = findLineEnd(end);
            if (end - start > LONGEST_LINE) {
                throw error("the line is longer than the limit of " + LONGEST_LINE + " bytes");
            }
        } while (end == filled && refill());

        boolean terminated = end < filled;
        afterCarriageReturn = terminated && buffer[end] == '\r';
        nextStart = terminated ? end + 1 : end;
        return terminated || end > start;
    }

    private int findLineEnd(int from) {
        int at = from;
        while (at < filled && buffer[at] != '\n' && buffer[at] != '\r') {
            at++;
        }
        return at;
    }

    /** Moves the unfinished line to the front and reads more behind it. */
    private boolean refill() {
        if (exhausted) {
            return false;
        }
        System.arraycopy(buffer, start, buffer, 0, filled - start);
        filled -= start;
        end -= start;
        start = 0;
        int read = input.read(buffer, filled, buffer.length - filled);
        exhausted = read < 0;
        filled += Math.max(read, 0);
        return !exhausted;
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

    /** Names the file, the present line, its text and the cause. */
    BadInputException error(String cause) {
        input.failIfDamaged();
        String text = new String(buffer, start, end - start, StandardCharsets.UTF_8);
        return input.error("line " + number + ": " + UserText.quote(text) + ": " + cause);
    }
}
