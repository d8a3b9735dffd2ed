package io.pagelab.replay.trace;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes of text at a time. An array needs {@link #PADDING} spare bytes behind its text. */
final class Swar {
    static final int PADDING = Long.BYTES;

    /** Times a byte, repeats it in all eight places. */
    static final long EACH = 0x0101010101010101L;

    /** The bit that each small ASCII letter has, and its capital has not. */
    static final long LOWER_CASE = 0x20 * EACH;

    private static final long TOP_BITS = EACH << 7;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Swar() {}

    /** The first byte is the lowest. */
    static long word(byte[] bytes, int at) {
        return (long) WORD.get(bytes, at);
    }

    /** How many bytes come before the first whose top bit is set; 8 if there is none. */
    static int firstMarked(long marks) {
        return Long.numberOfTrailingZeros(marks & TOP_BITS) / Byte.SIZE;
    }

    /** Marks the first byte that is that ASCII character. Later marks mean nothing. */
    static long mark(long word, char character) {
        long difference = word ^ (character * EACH);
        return (difference - EACH) & ~difference;
    }

    /** Marks each byte that lies in a range of ASCII characters, and sets no other bit. */
    static long markRange(long word, char lowest, char highest) {
        long ascii = word & ~TOP_BITS;
        return (ascii + (0x80 - lowest) * EACH) & ~(ascii + (0x7F - highest) * EACH) & ~word & TOP_BITS;
    }

    /** The first index of an ASCII character in the range, or else its end. */
    static int indexOf(byte[] bytes, int from, int to, char character) {
        for (int at = from; at < to; at += Long.BYTES) {
            int before = firstMarked(mark(word(bytes, at), character));
            if (before < Long.BYTES) {
                return Math.min(at + before, to);
            }
        }
        return to;
    }
}
