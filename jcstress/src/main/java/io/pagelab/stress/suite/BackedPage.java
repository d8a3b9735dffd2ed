package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;

import io.pagelab.space.Mapping;
import io.pagelab.store.MemoryStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A region of one page over a store, as a file would be, and a look into that store. */
final class BackedPage {
    private final MemoryStore file = new MemoryStore(new HeapMemory(), PAGE_SIZE, 1);
    private final Mapping region;

    BackedPage(TinyPool pool) {
        region = pool.engine().regions().map(PAGE_SIZE, file);
    }

    Mapping region() {
        return region;
    }

    /** The first word of the page as the store has it, for a thread that knows that nobody is writing it back. */
    long stored() {
        ByteBuffer page = ByteBuffer.allocate(PAGE_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        try {
            file.read(0, page);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return page.getLong(0);
    }
}
