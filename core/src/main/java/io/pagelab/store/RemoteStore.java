package io.pagelab.store;

import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.ObjLongConsumer;

/**
 * A swap store across a network. Round trips are dear, so it takes pages in batches. It may lose what it holds, so a
 * page that is back in memory never relies on it.
 */
public interface RemoteStore extends Store {
    /** The most pages for one {@link #writeAll}. It never changes. */
    int batchSize();

    /** Takes all of the first {@code count} pages, or throws. */
    void writeAll(int[] pages, ByteBuffer[] from, int count) throws IOException;

    /** The page will not be read before it is written again. This neither fails nor waits. */
    void discard(long page);

    default void report(ObjLongConsumer<String> counters) {}
}
