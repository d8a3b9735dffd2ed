package io.pagelab.replay.trace;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads libCacheSim's oracleGeneral records, which are little-endian:
 *
 * <pre>
 *  0  u32  time, in seconds
 *  4  u64  key
 * 12  u32  size
 * 16  i64  the number of the next record with this key; -1 or the largest value for none
 * </pre>
 */
final class OracleGeneralReader extends BinaryReader {
    private static final int RECORD_BYTES = 24;
    private static final int TIME = 0;
    private static final int KEY = 4;
    private static final int SIZE = 12;
    private static final int NEXT_ACCESS = 16;
    private static final long SECOND = 1_000_000_000;

    /** Far more records than any trace has, and far less than bytes that are out of step tend to spell. */
    private static final long MOST_RECORDS = 1L << 40;

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private long seconds;

    OracleGeneralReader(TraceInput input) {
        super(input, RECORD_BYTES);
    }

    /** Whether the start of a file is such records. The sizes tell them from an array of small 64-bit numbers. */
    static boolean recognises(byte[] head) {
        boolean sized = false;
        for (int at = 0; at + RECORD_BYTES <= head.length; at += RECORD_BYTES) {
            if (!isNextAccess((long) LONG.get(head, at + NEXT_ACCESS))) {
                return false;
            }
            sized |= (int) INT.get(head, at + SIZE) != 0;
        }
        return sized;
    }

    @Override
    void decode(byte[] bytes, int from, int to, AccessBatch batch) {
        for (int at = from; at < to; at += RECORD_BYTES) {
            long next = (long) LONG.get(bytes, at + NEXT_ACCESS);
            if (!isNextAccess(next)) {
                throw error(
                        at,
                        "the next access, " + next + ", is neither a record's number nor -1;"
                                + " the data is damaged or is not oracle-general");
            }
            batch.add((long) LONG.get(bytes, at + KEY), false);
            seconds = Integer.toUnsignedLong((int) INT.get(bytes, at + TIME));
        }
    }

    @Override
    public Optional<TraceClock> clock(TimeOptions options, Consumer<String> notes) {
        return Optional.of(new TraceClock(() -> seconds * SECOND, SECOND));
    }

    /** It need not lie ahead: traces are cut and joined without being renumbered. */
    private static boolean isNextAccess(long next) {
        return Long.compareUnsigned(next + 1, MOST_RECORDS) <= 0 || next == Long.MAX_VALUE;
    }
}
