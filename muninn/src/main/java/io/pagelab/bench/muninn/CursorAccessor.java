package io.pagelab.bench.muninn;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;
import static org.neo4j.io.pagecache.context.CursorContext.NULL_CONTEXT;

import io.pagelab.bench.cache.Accessor;
import java.io.EOFException;
import java.io.IOException;
import org.neo4j.io.pagecache.PageCursor;
import org.neo4j.io.pagecache.PagedFile;

/** A read cursor and a write cursor that one thread reuses for every access. */
record CursorAccessor(PageCursor reader, PageCursor writer) implements Accessor {
    private static final int PAGE_SHIFT = Integer.numberOfTrailingZeros(PAGE_SIZE);

    static CursorAccessor over(PagedFile file) throws IOException {
        return new CursorAccessor(
                file.io(0, PagedFile.PF_SHARED_READ_LOCK, NULL_CONTEXT),
                file.io(0, PagedFile.PF_SHARED_WRITE_LOCK | PagedFile.PF_NO_GROW, NULL_CONTEXT));
    }

    @Override
    public long read(long address) throws IOException {
        if (!reader.next(address >>> PAGE_SHIFT)) {
            throw pastTheEnd(address);
        }
        long value;
        do {
            value = reader.getLong(offsetInPage(address));
        } while (reader.shouldRetry());
        return value;
    }

    @Override
    public void write(long address, long value) throws IOException {
        if (!writer.next(address >>> PAGE_SHIFT)) {
            throw pastTheEnd(address);
        }
        writer.putLong(offsetInPage(address), value);
        // A cursor left on the page keeps its write lock, and readers of that page would retry for ever.
        writer.unpin();
    }

    @Override
    public void close() {
        reader.close();
        writer.close();
    }

    private static int offsetInPage(long address) {
        return (int) address & (PAGE_SIZE - 1);
    }

    private static EOFException pastTheEnd(long address) {
        return new EOFException("address " + address + " is past the end of the file");
    }
}
