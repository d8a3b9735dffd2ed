package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;

/**
 * Parses the present line's fields in place, for the formats that hold only numbers and symbols. Blanks or one comma or
 * semicolon separate them, quotes mean nothing, and {@code #} starts a comment. Errors call a field {@code what}.
 */
final class Fields {
    private final LineReader line;
    private final byte[] bytes;
    private final Digits digits;
    private int at;

    Fields(LineReader line) {
        this.line = line;
        bytes = line.buffer();
        digits = new Digits(bytes);
    }

    /** Moves to the first field of the next line that has one, or returns false at the end. */
    boolean nextRecord() {
        while (line.next()) {
            if (start()) {
                return true;
            }
        }
        return false;
    }

    /** Moves to the first field of the present line, or returns false if it has none. */
    boolean start() {
        at = line.start();
        skipBlanks();
        return !onlySeparatorsLeft();
    }

    /** Whether the present field starts with that ASCII text. */
    boolean startsWith(String prefix) {
        for (int i = 0; i < prefix.length(); i++) {
            if (bytes[at + i] != prefix.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    /** Moves past the present field if it is just that character, in either case. */
    boolean takeSymbol(char symbol) {
        if ((bytes[at] != symbol && bytes[at] != Character.toUpperCase(symbol)) || !endsField(at + 1)) {
            return false;
        }
        moveOn(at + 1);
        return true;
    }

    /** Any 64 bits: decimal with or without a sign, or hexadecimal after {@code 0x}. */
    long takeKey(String what) {
        if (digits.hasHexPrefix(at)) {
            return takeHexadecimal(what);
        }
        boolean negative = bytes[at] == '-';
        int first = negative || bytes[at] == '+' ? at + 1 : at;
        long magnitude = finish(digits.decimal(first), first, what, "a whole number");
        if (negative && Long.compareUnsigned(magnitude, Long.MIN_VALUE) > 0) {
            throw tooLarge(what);
        }
        return negative ? -magnitude : magnitude;
    }

    long takeDecimal(String what) {
        return finish(digits.decimal(at), at, what, "an unsigned decimal integer");
    }

    /** With or without {@code 0x}. */
    long takeHexadecimal(String what) {
        int first = digits.hasHexPrefix(at) ? at + 2 : at;
        return finish(digits.hexadecimal(first), first, what, "an unsigned hexadecimal integer");
    }

    private long finish(long value, int firstDigit, String what, String expected) {
        if (digits.end() == firstDigit || digits.overflowed() || !endsField(digits.end())) {
            throw badNumber(firstDigit, what, expected);
        }
        moveOn(digits.end());
        return value;
    }

    private BadInputException badNumber(int firstDigit, String what, String expected) {
        if (!endsField(digits.end())) {
            return line.error("the " + what + " " + (isRounded() ? Digits.ROUNDED : "is not " + expected));
        }
        if (digits.overflowed()) {
            return tooLarge(what);
        }
        return line.error("the " + what + (firstDigit == at ? " is missing" : " has no digits"));
    }

    private boolean isRounded() {
        return Digits.isRounded(line.decode(at, line.end()).split("[\\s;\"#]", 2)[0]);
    }

    private BadInputException tooLarge(String what) {
        return line.error("the " + what + " does not fit in 64 bits");
    }

    /** Fails if another field follows the one called {@code last}. */
    void expectEnd(String last) {
        if (!onlySeparatorsLeft()) {
            at = line.start();
            skipBlanks();
            // With a decimal comma, a rounded number reads as two fields.
            throw line.error(isRounded() ? "the " + last + " " + Digits.ROUNDED : "unexpected text after the " + last);
        }
    }

    private boolean endsField(int index) {
        return index == line.end() || blankLength(index) > 0 || isSeparator(index) || bytes[index] == '#';
    }

    private void moveOn(int fieldEnd) {
        at = fieldEnd;
        skipBlanks();
        if (isSeparator(at)) {
            at++;
            skipBlanks();
        }
    }

    private boolean onlySeparatorsLeft() {
        int index = at;
        while (isSeparator(index) || blankLength(index) > 0) {
            index += Math.max(1, blankLength(index));
        }
        return index == line.end() || bytes[index] == '#';
    }

    private void skipBlanks() {
        for (int length = blankLength(at); length > 0; length = blankLength(at)) {
            at += length;
        }
    }

    private int blankLength(int index) {
        return bytes[index] == '"' ? 1 : Blanks.length(bytes, index);
    }

    private boolean isSeparator(int index) {
        return bytes[index] == ',' || bytes[index] == ';';
    }
}
