package io.pagelab.replay.virtual;

import io.pagelab.spi.Codec;
import java.nio.ByteBuffer;

/**
 * Takes the time and leaves the share of a page that LZ4 does with a live run's pages. Every simulated page is the same:
 * {@link #FIRST_WORD}, then zeros. Only the scheduler's running strand may call it.
 */
final class TimedCodec implements Codec {
    /** Its halves differ and it is not zero, or the compressor would keep the page in no space at all. */
    static final long FIRST_WORD = 0x0100_0000_0000_0001L;

    private static final double SHARE_LEFT = 0.4;

    /** The compressor's header and checksum. They would weigh too much in a small page, so they count toward the share. */
    private static final int OVERHEAD = 12;

    private final Machine machine;
    private final int pageSize;

    /** {@code pageSize} is that of the pool which the simulated one stands for. */
    TimedCodec(Machine machine, int pageSize) {
        this.machine = machine;
        this.pageSize = pageSize;
    }

    /** The word reads the same in either byte order. */
    static void fill(ByteBuffer page) {
        page.putLong(FIRST_WORD);
        while (page.hasRemaining()) {
            page.putLong(0);
        }
    }

    @Override
    public int compress(ByteBuffer page, ByteBuffer into) {
        machine.work(Costs.compression(pageSize));
        return (int) (page.remaining() * SHARE_LEFT) - OVERHEAD;
    }

    @Override
    public void decompress(ByteBuffer compressed, ByteBuffer page) {
        machine.work(Costs.decompression(pageSize));
        fill(page);
    }
}
