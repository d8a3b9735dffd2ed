package io.pagelab.replay.model;

import io.pagelab.spi.Codec;
import java.nio.ByteBuffer;

/**
 * Compresses every page of a replay two to one. A trace has no contents, so its pages are nearly empty, and a real codec
 * would make the compressor look free. This one keeps the start of a page, and a replay leaves the rest at zero.
 */
final class HalvingCodec implements Codec {
    /** Room for the compressor's header and checksum, so that two pages share a frame. */
    private static final int OVERHEAD = 16;

    static int keptBytes(int pageSize) {
        return pageSize / 2 - OVERHEAD;
    }

    @Override
    public int compress(ByteBuffer page, ByteBuffer into) {
        int kept = keptBytes(page.remaining());
        if (into.remaining() < kept) {
            return TOO_LARGE;
        }
        into.put(page.limit(page.position() + kept));
        return kept;
    }

    @Override
    public void decompress(ByteBuffer compressed, ByteBuffer page) {
        page.put(compressed);
        while (page.hasRemaining()) {
            page.putLong(0);
        }
    }
}
