package io.pagelab.spi;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Compresses pages for the {@code xnu} reclaimer's compressor. Any thread may call any method, concurrently. Data is a
 * buffer's bytes from position to limit; a codec may move both, and must not keep the buffer.
 */
public interface Codec {
    /** What {@link #compress} returns if the result does not fit. */
    int TOO_LARGE = -1;

    /** Returns how many bytes it wrote to {@code into}, from its position, or {@link #TOO_LARGE}. */
    int compress(ByteBuffer page, ByteBuffer into) throws IOException;

    /** Fills the whole of {@code page} from what {@link #compress} wrote, or throws. */
    void decompress(ByteBuffer compressed, ByteBuffer page) throws IOException;
}
