package io.pagelab.replay.trace;

import java.util.HexFormat;

/** Parses the present line's fields in place. Blanks separate them, and {@code #} starts a comment. */
final class Fields {
    private static final long LARGEST_TENTH = Long.divideUnsigned(-1L, 10);

    private final LineReader line;
    private final byte[] bytes;
    private int at;
    private int end;

    Fields(LineReader line) {
        this.line = line;
        bytes = line.buffer();
    }

    /** Moves to the first field of the next line that has one, or returns false at the end. */
    boolean nextRecord() {
        while (line.next()) {
            at = line.start();
            end = line.end();
            skipBlanks();
            if (!atEnd()) {
                return true;
            }
        }
        return false;
    }

    boolean at(char character) {
        return peek(0) == character;
    }

    boolean atDigit() {
        return isDigit(peek(0));
    }

    /** Whether the present field is just that character, in either case. */
    boolean atSymbol(char symbol) {
        if (Character.toLowerCase(peek(0)) != symbol) {
            return false;
        }
        return peek(1) == '#' || at + 1 == end || blankLength(1) > 0;
    }

    /** Moves past the present field if it is just that character. */
    boolean takeSymbol(char symbol) {
        if (!atSymbol(symbol)) {
            return false;
        }
        at++;
        skipBlanks();
        return true;
    }

    /** An unsigned number: decimal, or hexadecimal after {@code 0x}. An error calls it {@code what}. */
    long takeNumber(String what) {
        return atHexPrefix() ? takeHexadecimal(what, ' ') : takeDecimal(what);
    }

    long takeDecimal(String what) {
        int first = at;
        long value = 0;
        for (; at < end && isDigit(bytes[at]); at++) {
            long tens = value * 10;
            long next = tens + (bytes[at] - '0');
            if (Long.compareUnsigned(value, LARGEST_TENTH) > 0 || Long.compareUnsigned(next, tens) < 0) {
                throw line.error("the " + what + " does not fit in 64 bits");
            }
            value = next;
        }
        finishNumber(first, what, "an unsigned decimal integer");
        return value;
    }

    /** With or without {@code 0x}. */
    long takeHexadecimal(String what, char separator) {
        if (atHexPrefix()) {
            at += 2;
        }
        int first = at;
        long value = 0;
        for (; at < end && HexFormat.isHexDigit(bytes[at]); at++) {
            if (value >>> (Long.SIZE - 4) != 0) {
                throw line.error("the " + what + " does not fit in 64 bits");
            }
            value = value << 4 | HexFormat.fromHexDigit(bytes[at]);
        }
        if (at > first && peek(0) == separator) {
            at++;
            skipBlanks();
            return value;
        }
        finishNumber(first, what, "an unsigned hexadecimal integer");
        return value;
    }

    private void finishNumber(int firstDigit, String what, String expected) {
        if (at == firstDigit && atEnd()) {
            throw line.error("the " + what + " is missing");
        }
        if (!atEnd() && blankLength(0) == 0) {
            throw line.error("the " + what + " is not " + expected);
        }
        if (at == firstDigit) {
            throw line.error("the " + what + " has no digits");
        }
        skipBlanks();
    }

    /** Fails if another field follows the one called {@code last}. */
    void expectEnd(String last) {
        if (!atEnd()) {
            throw line.error("unexpected text after the " + last);
        }
    }

    private boolean atEnd() {
        return at == end || bytes[at] == '#';
    }

    private boolean atHexPrefix() {
        return peek(0) == '0' && (peek(1) == 'x' || peek(1) == 'X');
    }

    private void skipBlanks() {
        for (int length = blankLength(0); length > 0; length = blankLength(0)) {
            at += length;
        }
    }

    /** A byte-order mark counts as a blank, since files that were joined have one at each seam. */
    private int blankLength(int ahead) {
        return switch (peek(ahead)) {
            case ' ', '\t' -> 1;
            case 0xC2 -> peek(ahead + 1) == 0xA0 ? 2 : 0; // No-break space
            case 0xEF -> peek(ahead + 1) == 0xBB && peek(ahead + 2) == 0xBF ? 3 : 0; // Byte-order mark
            default -> 0;
        };
    }

    private int peek(int ahead) {
        return at + ahead < end ? Byte.toUnsignedInt(bytes[at + ahead]) : -1;
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }
}
