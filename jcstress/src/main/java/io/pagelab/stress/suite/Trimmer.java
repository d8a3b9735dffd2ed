package io.pagelab.stress.suite;

import io.pagelab.spi.Codec;
import java.nio.ByteBuffer;

/** Drops a page's trailing zeros. A test can foresee the size of a record, and spends no time on LZ4's hash table. */
public final class Trimmer implements Codec {
    @Override
    public int compress(ByteBuffer page, ByteBuffer into) {
        byte[] bytes = new byte[page.remaining()];
        page.get(bytes);
        int length = bytes.length;
        while (length > 1 && bytes[length - 1] == 0) {
            length--;
        }
        if (length > into.remaining()) {
            return TOO_LARGE;
        }
        into.put(bytes, 0, length);
        return length;
    }

    @Override
    public void decompress(ByteBuffer compressed, ByteBuffer page) {
        byte[] bytes = new byte[page.remaining()];
        compressed.get(bytes, 0, compressed.remaining());
        page.put(bytes);
    }
}
