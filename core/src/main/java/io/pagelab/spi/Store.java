package io.pagelab.spi;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Holds pages that are not in memory. Error messages name a store by its {@code toString}.
 *
 * <p>Any thread may call any method, concurrently, but none for a page that is being written. An interrupt of the
 * caller must not fail its call, clear its flag or harm another thread's. The page is the buffer's bytes from position
 * to limit; a store may move both, must touch no other byte and must not keep the buffer. When a pool closes under
 * running threads, a read or write can still arrive during or after {@code close}, and may then throw.
 */
public interface Store extends Closeable {
    /** Fills {@code into} with the whole page as last written, or throws. */
    void read(long page, ByteBuffer into) throws IOException;

    /** Takes the whole page, or throws. */
    void write(long page, ByteBuffer from) throws IOException;

    /** Makes earlier writes durable. After a failure, the pool trusts no write since the last success. */
    void sync() throws IOException;
}
