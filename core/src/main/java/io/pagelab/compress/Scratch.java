package io.pagelab.compress;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** Room for one page and its record, so that a codec never sees a frame. One thread has it until it closes it. */
final class Scratch implements AutoCloseable {
    private final ScratchPool pool;
    private final ByteBuffer page;
    private final ByteBuffer record;
    private final MemorySegment pageBytes;
    private final MemorySegment recordBytes;
    private final CRC32C crc = new CRC32C();
    private int recordLength;

    /** These two are the pool's. */
    int number;

    volatile int next;

    Scratch(ScratchPool pool, ByteBuffer page, ByteBuffer record) {
        this.pool = pool;
        this.page = page;
        this.record = record;
        this.pageBytes = MemorySegment.ofBuffer(page);
        this.recordBytes = MemorySegment.ofBuffer(record);
    }

    /** The whole buffer, whatever its last user did to it. */
    ByteBuffer page() {
        return page.clear().order(ByteOrder.BIG_ENDIAN);
    }

    /** As {@link #page}. */
    ByteBuffer record() {
        return record.clear().order(ByteOrder.BIG_ENDIAN);
    }

    MemorySegment recordBytes() {
        return recordBytes;
    }

    int recordLength() {
        return recordLength;
    }

    void setRecordLength(int length) {
        recordLength = length;
    }

    void wipePage() {
        pageBytes.fill((byte) 0);
    }

    int checksum(ByteBuffer bytes) {
        crc.reset();
        crc.update(bytes);
        return (int) crc.getValue();
    }

    @Override
    public void close() {
        pool.give(this);
    }
}
