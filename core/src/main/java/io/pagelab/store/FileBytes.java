package io.pagelab.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The bytes of an open file, by position. Any thread may call any method, and an interrupt changes nothing. A transfer
 * is of all the buffer's remaining bytes, and may move its position.
 */
interface FileBytes extends Closeable {
    void readFully(ByteBuffer into, long position) throws IOException;

    void writeFully(ByteBuffer from, long position) throws IOException;

    /**
     * Moves the run's pages {@code from} up to {@code to} in one call. If it returns false it may have moved any part,
     * and the caller goes page by page, which finds the one that fails.
     */
    boolean tryJoined(boolean write, PageRun run, int from, int to, long position);

    void sync() throws IOException;

    /** Up to the buffer's limit. */
    static void zeroFrom(int start, ByteBuffer buffer) {
        int index = start;
        for (; index <= buffer.limit() - Long.BYTES; index += Long.BYTES) {
            buffer.putLong(index, 0);
        }
        for (; index < buffer.limit(); index++) {
            buffer.put(index, (byte) 0);
        }
    }
}
