package io.pagelab.replay.trace;

import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** Parses unsigned 64-bit numbers in a {@link LineReader}'s buffer, where the end of a line always stops them. */
final class Digits {
    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(Long.BYTES + 1).toArray();

    /** Any number of so many digits fits. */
    private static final int SAFE_DIGITS = 19;

    private static final Pattern SCIENTIFIC = Pattern.compile("-?\\d([.,]\\d+)?[eE]\\+\\d+");

    static final String ROUNDED = "was rounded by a spreadsheet, so its digits are lost; export the column as text";

    private final byte[] bytes;
    private int end;
    private boolean overflowed;

    Digits(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Whether the text is a number such as 1.2E+07. */
    static boolean isRounded(String text) {
        return SCIENTIFIC.matcher(text).matches();
    }

    /** Where the last number ended. That is where it started if it had no digits. */
    int end() {
        return end;
    }

    /** Whether the last number was too large. */
    boolean overflowed() {
        return overflowed;
    }

    boolean hasHexPrefix(int at) {
        return bytes[at] == '0' && (bytes[at + 1] == 'x' || bytes[at + 1] == 'X');
    }

    long decimal(int from) {
        long value = 0;
        int at = from;
        boolean tooLarge = false;
        int count;
        do {
            long digits = Swar.word(bytes, at) ^ ('0' * Swar.EACH);
            // Adding 118 sets the top bit of a byte that is above 9.
            count = Swar.firstMarked((digits + 118 * Swar.EACH) | digits);
            if (count == 0) {
                break;
            }
            at += count;
            long shifted = value * POWERS_OF_TEN[count];
            long next = shifted + eightDigits(digits << (Long.SIZE - count * Byte.SIZE));
            if (at - from > SAFE_DIGITS) {
                tooLarge |= Math.unsignedMultiplyHigh(value, POWERS_OF_TEN[count]) != 0
                        || Long.compareUnsigned(next, shifted) < 0;
            }
            value = next;
        } while (count == Long.BYTES);
        end = at;
        overflowed = tooLarge;
        return value;
    }

    /** Joins neighbours into numbers of two digits, then four, then eight. The lowest byte is the leading digit. */
    private static long eightDigits(long digits) {
        long twos = (digits * 10 + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (twos * 100 + (twos >>> 16)) & 0x0000FFFF0000FFFFL;
        return (fours * 10_000 + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    long hexadecimal(int from) {
        long value = 0;
        long lost = 0;
        int at = from;
        for (; HexFormat.isHexDigit(bytes[at]); at++) {
            lost |= value >>> (Long.SIZE - 4);
            value = value << 4 | HexFormat.fromHexDigit(bytes[at]);
        }
        end = at;
        overflowed = lost != 0;
        return value;
    }
}
