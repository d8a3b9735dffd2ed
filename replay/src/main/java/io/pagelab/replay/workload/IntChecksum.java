package io.pagelab.replay.workload;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/** A CRC over ints, which is the same on every machine. For one thread. */
final class IntChecksum {
    private static final int CHUNK = 4096;

    private final CRC32C crc = new CRC32C();
    private final ByteBuffer bytes = ByteBuffer.allocate(CHUNK * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);

    void add(int[] values, int length) {
        for (int from = 0; from < length; from += CHUNK) {
            int count = Math.min(CHUNK, length - from);
            bytes.asIntBuffer().put(values, from, count);
            crc.update(bytes.array(), 0, count * Integer.BYTES);
        }
    }

    long value() {
        return crc.getValue();
    }
}
