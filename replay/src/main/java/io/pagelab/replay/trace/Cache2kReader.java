package io.pagelab.replay.trace;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Reads big-endian 32-bit keys. Any four bytes are a valid one, so the content never reveals this format. */
final class Cache2kReader extends BinaryReader {
    private static final VarHandle KEY = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

    Cache2kReader(TraceInput input) {
        super(input, Integer.BYTES);
    }

    @Override
    void decode(byte[] bytes, int from, int to, AccessBatch batch) {
        for (int at = from; at < to; at += Integer.BYTES) {
            batch.add(Integer.toUnsignedLong((int) KEY.get(bytes, at)), false);
        }
    }
}
