package io.pagelab.spi;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Compresses pages for the {@code xnu} reclaimer's compressor. Error messages name a codec by its {@code toString}.
 *
 * <p>Any thread may call any method, concurrently. Data is a buffer's bytes from position to limit; a codec may move
 * both, and must not keep the buffer or use the pool. The buffers are copies, never the pool's frames. They have arrays
 * if pages are at most 1 MiB, and are direct otherwise.
 *
 * <p>A page that a codec fails to compress goes to swap. If it fails to restore one, or restores other bytes, the access
 * throws a {@link io.pagelab.error.StoreException} and may be tried again.
 */
public interface Codec {
    /** What {@link #compress} returns if the result does not fit. */
    int TOO_LARGE = -1;

    /** Returns how many bytes it wrote to {@code into}, from its position, or {@link #TOO_LARGE}. */
    int compress(ByteBuffer page, ByteBuffer into) throws IOException;

    /** Fills the whole of {@code page} from what {@link #compress} wrote, or throws. */
    void decompress(ByteBuffer compressed, ByteBuffer page) throws IOException;
}
