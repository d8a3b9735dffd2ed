package io.pagelab.replay.trace;

import io.pagelab.replay.input.BadInputException;

/** Reads a format whose records all have one length. */
abstract class BinaryReader implements RecordReader {
    private static final int BUFFER_BYTES = 1 << 17;

    private final TraceInput input;
    private final int recordBytes;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private long bufferOffset;
    private int at;
    private int filled;

    BinaryReader(TraceInput input, int recordBytes) {
        this.input = input;
        this.recordBytes = recordBytes;
    }

    /** Adds the records in that range, which are whole and have room in the batch. */
    abstract void decode(byte[] bytes, int from, int to, AccessBatch batch);

    @Override
    public final void fill(AccessBatch batch) {
        while (batch.hasRoom() && (filled - at >= recordBytes || refill())) {
            int end = at + Math.min(batch.room(), (filled - at) / recordBytes) * recordBytes;
            decode(buffer, at, end, batch);
            at = end;
        }
    }

    /** Reads until the buffer holds a whole record, or returns false at the end. */
    private boolean refill() {
        System.arraycopy(buffer, at, buffer, 0, filled - at);
        bufferOffset += at;
        filled -= at;
        at = 0;
        while (filled < recordBytes) {
            int read = input.read(buffer, filled, buffer.length - filled);
            if (read < 0) {
                if (filled > 0) {
                    input.truncated(place(0) + ": the trace is truncated: the record has only " + filled + " of its "
                            + recordBytes + " bytes");
                }
                return false;
            }
            filled += read;
        }
        return true;
    }

    /** Names the file, the record that starts at that index of the buffer, and the cause. */
    final BadInputException error(int index, String cause) {
        input.failIfDamaged();
        return input.error(place(index) + ": " + cause);
    }

    private String place(int index) {
        long offset = bufferOffset + index;
        return "record " + (offset / recordBytes + 1) + " at byte offset " + offset;
    }
}
