package io.pagelab.bench.muninn;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;
import static org.neo4j.io.pagecache.context.CursorContext.NULL_CONTEXT;

import io.pagelab.bench.cache.Accessor;
import io.pagelab.bench.cache.CacheSettings;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.neo4j.io.pagecache.PageCursor;
import org.neo4j.io.pagecache.PagedFile;

/** A read cursor and a write cursor that one thread reuses for every access. */
final class CursorAccessor implements Accessor {
    private static final int PAGE_SHIFT = Integer.numberOfTrailingZeros(PAGE_SIZE);

    private final PagedFile file;
    private final int pagesAtOnce;
    private final PageCursor reader;
    private final PageCursor writer;
    private final ByteBuffer buffer =
            CacheSettings.newPageBuffer().asByteBuffer().order(ByteOrder.LITTLE_ENDIAN);

    /** A scan loads {@code pagesAtOnce} pages with one call. */
    CursorAccessor(PagedFile file, int pagesAtOnce) throws IOException {
        this.file = file;
        this.pagesAtOnce = pagesAtOnce;
        reader = file.io(0, PagedFile.PF_SHARED_READ_LOCK, NULL_CONTEXT);
        writer = file.io(0, PagedFile.PF_SHARED_WRITE_LOCK | PagedFile.PF_NO_GROW, NULL_CONTEXT);
    }

    @Override
    public long read(long address) throws IOException {
        moveTo(reader, address);
        long value;
        do {
            value = reader.getLong(CacheSettings.offsetInPage(address));
        } while (reader.shouldRetry());
        return value;
    }

    /** {@code touch} makes one vectored read. That beats both single faults and the thread of {@code PF_READ_AHEAD}. */
    @Override
    public long readInOrder(long address) throws IOException {
        long page = address >>> PAGE_SHIFT;
        if (pagesAtOnce > 1 && page % pagesAtOnce == 0) {
            file.touch(page, (int) Math.min(pagesAtOnce, file.getLastPageId() + 1 - page), NULL_CONTEXT);
        }
        return read(address);
    }

    @Override
    public void write(long address, long value) throws IOException {
        moveTo(writer, address);
        writer.putLong(CacheSettings.offsetInPage(address), value);
        // A cursor left on the page keeps its write lock, and readers of that page would retry for ever.
        writer.unpin();
    }

    @Override
    public long copyPage(long address) throws IOException {
        moveTo(reader, address);
        do {
            reader.copyTo(0, buffer.clear());
        } while (reader.shouldRetry());
        return buffer.getLong(CacheSettings.offsetInPage(address));
    }

    @Override
    public void close() {
        reader.close();
        writer.close();
    }

    private static void moveTo(PageCursor cursor, long address) throws IOException {
        if (!cursor.next(address >>> PAGE_SHIFT)) {
            throw new EOFException("address " + address + " is past the end of the file");
        }
    }
}
