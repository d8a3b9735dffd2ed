package io.pagelab.compress;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** XNU's single-value pages: one 32-bit word throughout, most often zero. The word is all that needs keeping. */
final class RepeatedWord {
    private RepeatedWord() {}

    static boolean fills(ByteBuffer page) {
        long pair = page.getLong(page.position());
        if (pair != Long.rotateLeft(pair, Integer.SIZE)) {
            return false;
        }
        for (int at = page.position() + Long.BYTES; at < page.limit(); at += Long.BYTES) {
            if (page.getLong(at) != pair) {
                return false;
            }
        }
        return true;
    }

    static int of(ByteBuffer page) {
        return ordered(page.getInt(page.position()), page);
    }

    static void fill(ByteBuffer page, int word) {
        long half = Integer.toUnsignedLong(ordered(word, page));
        for (int at = page.position(); at < page.limit(); at += Long.BYTES) {
            page.putLong(at, (half << Integer.SIZE) | half);
        }
    }

    private static int ordered(int word, ByteBuffer page) {
        return page.order().equals(ByteOrder.BIG_ENDIAN) ? word : Integer.reverseBytes(word);
    }
}
