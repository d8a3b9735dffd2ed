package io.pagelab.replay.trace;

import java.util.stream.LongStream;

/** Parses unsigned 64-bit numbers in a {@link LineReader}'s buffer, where the end of a line always stops them. */
final class Digits {
    private static final long[] POWERS_OF_TEN =
            LongStream.iterate(1, power -> power * 10).limit(Long.BYTES + 1).toArray();

    private static final long LOW_HALVES = 0x0F * Swar.EACH;

    /** Any number of so many digits fits. */
    private static final int SAFE_DIGITS = 19;

    private final byte[] bytes;
    private int end;
    private boolean overflowed;

    Digits(byte[] bytes) {
        this.bytes = bytes;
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
            long word = Swar.word(bytes, at);
            count = Swar.firstMarked(~Swar.markRange(word, '0', '9'));
            if (count == 0) {
                break;
            }
            at += count;
            long digits = word & LOW_HALVES;
            long shifted = value * POWERS_OF_TEN[count];
            long next = shifted + eightDigits(digits << (Long.SIZE - count * Byte.SIZE), 10);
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
    private static long eightDigits(long digits, long radix) {
        long square = radix * radix;
        long twos = (digits * radix + (digits >>> 8)) & 0x00FF00FF00FF00FFL;
        long fours = (twos * square + (twos >>> 16)) & 0x0000FFFF0000FFFFL;
        return (fours * (square * square) + (fours >>> 32)) & 0xFFFFFFFFL;
    }

    long hexadecimal(int from) {
        long value = 0;
        long lost = 0;
        int at = from;
        int count;
        do {
            long word = Swar.word(bytes, at);
            long letters = Swar.markRange(word | Swar.LOWER_CASE, 'a', 'f');
            count = Swar.firstMarked(~(letters | Swar.markRange(word, '0', '9')));
            if (count == 0) {
                break;
            }
            at += count;
            // The low half of 'a' is 1.
            long digits = (word & LOW_HALVES) + (letters >>> 7) * 9;
            lost |= value >>> (Long.SIZE - 4 * count);
            value = value << (4 * count) | eightDigits(digits << (Long.SIZE - count * Byte.SIZE), 16);
        } while (count == Long.BYTES);
        end = at;
        overflowed = lost != 0;
        return value;
    }
}
