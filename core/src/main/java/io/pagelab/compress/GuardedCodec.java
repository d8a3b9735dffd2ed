package io.pagelab.compress;

import io.pagelab.error.StoreException;
import io.pagelab.spi.Codec;
import io.pagelab.store.Failures;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjLongConsumer;

/**
 * Turns pages into records and back, without trusting the codec. A record is the codec's output, then a checksum of the
 * page. Any thread may call any method, with its own {@link Scratch}.
 */
final class GuardedCodec {
    private static final int CHECKSUM_BYTES = Integer.BYTES;

    /** A page is worth keeping if it saves one byte in this many. */
    private static final int SAVING_SHARE = 8;

    private final Codec codec;
    private final int pageSize;
    private final boolean verifies;
    private final LongAdder compressions = new LongAdder();
    private final LongAdder decompressions = new LongAdder();
    private final LongAdder incompressible = new LongAdder();
    private final LongAdder failures = new LongAdder();

    /** If it {@code verifies}, each record is decompressed once before its page is given up. */
    GuardedCodec(Codec codec, int pageSize, boolean verifies) {
        this.codec = codec;
        this.pageSize = pageSize;
        this.verifies = verifies;
    }

    /**
     * Makes the scratch's record from a page, whose buffer it leaves as it is. Returns false if that saves too little.
     *
     * @throws StoreException if the codec fails
     */
    boolean compress(ByteBuffer page, Scratch scratch) {
        int checksum = scratch.checksum(scratch.page().put(0, page, page.position(), pageSize));
        try {
            int length = codec.compress(scratch.page(), scratch.record());
            if (length < Codec.TOO_LARGE || length > scratch.record().capacity()) {
                throw new IOException("it claims to have written " + length + " bytes");
            }
            if (length == Codec.TOO_LARGE
                    || Header.BYTES + length + CHECKSUM_BYTES > pageSize - pageSize / SAVING_SHARE) {
                incompressible.increment();
                return false;
            }
            scratch.record().putInt(length, checksum);
            scratch.setRecordLength(length + CHECKSUM_BYTES);
            if (verifies) {
                verify(scratch);
            }
        } catch (IOException | RuntimeException failure) {
            throw failed("compress", failure);
        }
        compressions.increment();
        return true;
    }

    /**
     * Restores the scratch's page from its record.
     *
     * @throws StoreException if the codec fails, or gives other bytes than it took
     */
    void decompress(Scratch scratch) {
        try {
            restore(scratch);
        } catch (IOException | RuntimeException failure) {
            throw failed("decompress", failure);
        }
        decompressions.increment();
    }

    void report(ObjLongConsumer<String> counters) {
        counters.accept("compressor.compressions", compressions.sum());
        counters.accept("compressor.decompressions", decompressions.sum());
        counters.accept("compressor.incompressible", incompressible.sum());
        counters.accept("compressor.codecFailures", failures.sum());
    }

    private void verify(Scratch scratch) throws IOException {
        int before = scratch.checksum(scratch.record().limit(scratch.recordLength()));
        scratch.wipePage(); // Or a codec that restores nothing would pass.
        restore(scratch);
        if (scratch.checksum(scratch.record().limit(scratch.recordLength())) != before) {
            throw new IOException("it changes the data that it decompresses");
        }
    }

    private void restore(Scratch scratch) throws IOException {
        int length = scratch.recordLength() - CHECKSUM_BYTES;
        int checksum = scratch.record().getInt(length);
        codec.decompress(scratch.record().limit(length), scratch.page());
        if (scratch.checksum(scratch.page()) != checksum) {
            throw new IOException("it does not restore the bytes that it was given");
        }
    }

    private StoreException failed(String action, Exception cause) {
        failures.increment();
        return Failures.cannot(action + " a page with " + codec, cause);
    }
}
