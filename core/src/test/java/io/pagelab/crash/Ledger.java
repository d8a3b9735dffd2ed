package io.pagelab.crash;

import io.pagelab.Handle;
import io.pagelab.Region;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/**
 * Pages whose words are filled in one by one, each with a value that follows from its place. No write changes an earlier
 * one, so what was flushed can be checked exactly even in a page that a kill has torn.
 */
final class Ledger {
    static final int PAGE_BYTES = 4096;
    static final int WORDS = PAGE_BYTES / Long.BYTES;

    private Ledger() {}

    static void write(Handle handle, Region region, int page, int word) {
        handle.putLong(region, (long) page * PAGE_BYTES + (long) word * Long.BYTES, valueOf(page, word));
    }

    /** Returns how many words from the start of the page are whole. Throws if it has a byte that nobody wrote there. */
    static int wholeWords(Handle handle, Region region, int page) {
        byte[] bytes = new byte[PAGE_BYTES];
        handle.read(region, (long) page * PAGE_BYTES, bytes, 0, PAGE_BYTES);
        LongBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
        int whole = WORDS;
        for (int word = WORDS - 1; word >= 0; word--) {
            if (words.get(word) != valueOf(page, word)) {
                whole = word;
                if (!isPartOf(words.get(word), valueOf(page, word))) {
                    throw new AssertionError("word " + word + " of page " + page + " was never written there");
                }
            }
        }
        return whole;
    }

    private static boolean isPartOf(long found, long written) {
        for (long mask = 0xFF; mask != 0; mask <<= Byte.SIZE) {
            if ((found & mask) != 0 && (found & mask) != (written & mask)) {
                return false;
            }
        }
        return true;
    }

    /** Never zero, and different in each place, since the factor is odd. */
    private static long valueOf(int page, int word) {
        return ((long) page * WORDS + word + 1) * 0x9E3779B97F4A7C15L;
    }
}
