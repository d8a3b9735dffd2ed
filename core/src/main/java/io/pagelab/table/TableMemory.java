package io.pagelab.table;

import static io.pagelab.table.Tables.ENTRIES;
import static io.pagelab.table.Tables.INDEX_BITS;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;

/**
 * Where each table's entries and header lie. Any thread may call any method.
 *
 * <p>The first chunk is sized for the pool, so that a hit seldom has to look its chunk up. Small chunks follow as
 * needed. In each, all the entries come first and then all the headers.
 */
public record TableMemory(Longs first, int firstTables, Chunks<Longs> more, int chunkShift) {
    private static final long HEADER_WORDS = 8;
    private static final long TABLE_WORDS = ENTRIES + HEADER_WORDS;

    static final long TABLE_BYTES = TABLE_WORDS * Long.BYTES;

    /** Later chunks hold {@code 1 << chunkShift} tables. */
    static TableMemory allocate(Memory memory, int expectedTables, int chunkShift) {
        int firstTables = Math.ceilDiv(expectedTables, 1 << chunkShift) << chunkShift;
        var more = new Chunks<>(() -> memory.longs(TABLE_WORDS << chunkShift));
        return new TableMemory(memory.sparseLongs(firstTables * TABLE_WORDS), firstTables, more, chunkShift);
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

    Longs entryChunk(long entryId) {
        return isInFirst(entryId) ? first : laterChunk(Tables.tableOf(entryId));
    }

    long entryIndex(long entryId) {
        return isInFirst(entryId) ? entryId : entryId & (((long) ENTRIES << chunkShift) - 1);
    }

    Longs headerChunk(int table) {
        return table < firstTables ? first : laterChunk(table);
    }

    long headerIndex(int table) {
        long tablesInChunk = table < firstTables ? firstTables : chunkTables();
        long index = table < firstTables ? table : table & (chunkTables() - 1);
        return tablesInChunk * ENTRIES + index * HEADER_WORDS;
    }

    private boolean isInFirst(long entryId) {
        return entryId < (long) firstTables << INDEX_BITS;
    }

    private Longs laterChunk(int table) {
        return more.get((table - firstTables) >>> chunkShift);
    }
}
