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
        if (isPlain(at)) {
            return true;
        }
        skipBlanks();
        if (bytes[at] == '#' && Spreadsheets.startsWithError(line.decode(at, line.end()))) {
            throw line.error("this is a spreadsheet's error value");
        }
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
        return (bytes[at] == symbol || bytes[at] == Character.toUpperCase(symbol)) && moveOn(at + 1);
    }

    /** Any 64 bits: decimal with or without a sign, or hexadecimal after {@code 0x}. */
    long takeKey(String what) {
        if (digits.hasHexPrefix(at)) {
            return takeHexadecimal(what);
        }
        boolean negative = bytes[at] == '-';
        int first = negative || bytes[at] == '+' ? at + 1 : at;
        long magnitude =
                finish(digits.decimal(first), first, what, "a whole number, in decimal or after 0x in hexadecimal");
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
        if (digits.end() == firstDigit || digits.overflowed() || !moveOn(digits.end())) {
            throw badNumber(firstDigit, what, expected);
        }
        return value;
    }

    private BadInputException badNumber(int firstDigit, String what, String expected) {
        if (!endsField(digits.end())) {
            return damagedOr(what, "the " + what + " is not " + expected);
        }
        if (digits.overflowed()) {
            return tooLarge(what);
        }
        return line.error("the " + what + (firstDigit == at ? " is missing" : " has no digits"));
    }

    /** Blames a spreadsheet if the present field shows its traces. */
    private BadInputException damagedOr(String what, String cause) {
        String damage = Spreadsheets.damage(line.decode(at, line.end()).split("[\\s;\"#]", 2)[0]);
        return line.error(damage == null ? cause : "the " + what + " " + damage);
    }

    private BadInputException tooLarge(String what) {
        return line.error("the " + what + " does not fit in 64 bits");
    }

    /** Fails if another field follows the one called {@code last}. */
    void expectEnd(String last) {
        if (at != line.end() && !onlySeparatorsLeft()) {
            at = line.start();
            skipBlanks();
            // With a decimal comma, a rounded number reads as two fields.
            throw damagedOr(last, "unexpected text after the " + last);
        }
    }

    private boolean endsField(int index) {
        return index == line.end() || blankLength(index) > 0 || isSeparator(index) || bytes[index] == '#';
    }

    /** Moves to the next field, or returns false if no field ends at that index. */
    private boolean moveOn(int fieldEnd) {
        if (fieldEnd == line.end()) {
            at = fieldEnd;
            return true;
        }
        if ((bytes[fieldEnd] == ' ' || bytes[fieldEnd] == ',') && isPlain(fieldEnd + 1)) {
            at = fieldEnd + 1;
            return true;
        }
        return moveOnPastAnySeparator(fieldEnd);
    }

    private boolean moveOnPastAnySeparator(int fieldEnd) {
        if (!endsField(fieldEnd)) {
            return false;
        }
        at = fieldEnd;
        skipBlanks();
        if (isSeparator(at)) {
            at++;
            skipBlanks();
        }
        return true;
    }

    /** True of every ASCII digit and letter, and of no blank, separator or comment. */
    private boolean isPlain(int index) {
        return bytes[index] >= '0' && bytes[index] != ';';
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
