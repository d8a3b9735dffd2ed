package io.pagelab.table;

import static io.pagelab.table.Tables.ENTRIES;
import static io.pagelab.table.Tables.INDEX_BITS;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.Memory;
import java.lang.foreign.MemorySegment;

/**
 * Where each table's entries and header lie. Any thread may call any method.
 *
 * <p>The first chunk is sized for the pool, so that a hit seldom has to look its segment up. Small chunks follow as
 * needed. In each, all the entries come first and then all the headers.
 */
public record TableMemory(MemorySegment first, int firstTables, Chunks<MemorySegment> more, int chunkShift) {
    static final long TABLE_BYTES = ENTRIES * Long.BYTES + TableMemory.HEADER_BYTES;

    private static final long HEADER_BYTES = 64;

    /** Later chunks hold {@code 1 << chunkShift} tables. */
    static TableMemory allocate(Memory memory, int expectedTables, int chunkShift) {
        int firstTables = Math.ceilDiv(expectedTables, 1 << chunkShift) << chunkShift;
        var more = new Chunks<>(() -> memory.words(TABLE_BYTES << chunkShift));
        return new TableMemory(memory.words(firstTables * TABLE_BYTES), firstTables, more, chunkShift);
    }

    /** How many tables there are. */
    int limit() {
        return firstTables + (more.count() << chunkShift);
    }

    int chunkTables() {
        return 1 << chunkShift;
    }

    /** Adds a chunk, and returns its first table. */
    int grow() {
        return firstTables + (more.append() << chunkShift);
    }

    MemorySegment entrySegment(long entryId) {
        return isInFirst(entryId) ? first : laterChunk(Tables.tableOf(entryId));
    }

    long entryOffset(long entryId) {
        return (isInFirst(entryId) ? entryId : entryId & (((long) ENTRIES << chunkShift) - 1)) * Long.BYTES;
    }

    MemorySegment headerSegment(int table) {
        return table < firstTables ? first : laterChunk(table);
    }

    long headerOffset(int table) {
        long tablesInChunk = table < firstTables ? firstTables : chunkTables();
        long index = table < firstTables ? table : table & (chunkTables() - 1);
        return tablesInChunk * ENTRIES * Long.BYTES + index * HEADER_BYTES;
    }

    private boolean isInFirst(long entryId) {
        return entryId < (long) firstTables << INDEX_BITS;
    }

    private MemorySegment laterChunk(int table) {
        return more.get((table - firstTables) >>> chunkShift);
    }
}
