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

    void sync() throws IOException;
}
