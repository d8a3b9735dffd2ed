package io.pagelab.frame;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;

/**
 * The contents of the frames from {@code firstFrame} on, in one segment. Every access is plain: the caller holds the frame, or validates
 * afterwards against the page's entry. Values are little-endian on every machine, so that files can move.
 */
public record FrameBytes(MemorySegment bytes, int pageShift, int firstFrame) {
    private static final VarHandle BYTE = littleEndian(ValueLayout.JAVA_BYTE);
    private static final VarHandle SHORT = littleEndian(ValueLayout.JAVA_SHORT_UNALIGNED);
    private static final VarHandle INT = littleEndian(ValueLayout.JAVA_INT_UNALIGNED);
    private static final VarHandle LONG = littleEndian(ValueLayout.JAVA_LONG_UNALIGNED);

    /** Copied, because a fill needs a slice, which may allocate. */
    private static final byte[] ZEROS = new byte[4096];

    public int pageSize() {
        return 1 << pageShift;
    }

    /** The place within its page of an offset in a region. */
    public int within(long offset) {
        return (int) offset & (pageSize() - 1);
    }

    /** The low {@code width} bytes of the result are the value; {@code width} is 1, 2, 4 or 8. */
    public long load(int frame, int within, int width) {
        long offset = offset(frame) + within;
        if (width == Long.BYTES) {
            return (long) LONG.get(bytes, offset);
        }
        return loadNarrow(offset, width);
    }

    /** Stores the low {@code width} bytes of {@code value}. */
    public void store(int frame, int within, int width, long value) {
        long offset = offset(frame) + within;
        if (width == Long.BYTES) {
            LONG.set(bytes, offset, value);
        } else {
            storeNarrow(offset, width, value);
        }
    }

    /** {@code target} is a byte array or a segment. An array is not wrapped, because that may allocate. */
    public void copyOut(int frame, int within, Object target, long at, int length) {
        if (target instanceof byte[] array) {
            MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, offset(frame) + within, array, (int) at, length);
        } else {
            MemorySegment.copy(bytes, offset(frame) + within, (MemorySegment) target, at, length);
        }
    }

    /** {@code source} is a byte array or a segment. */
    public void copyIn(int frame, int within, Object source, long at, int length) {
        if (source instanceof byte[] array) {
            MemorySegment.copy(array, (int) at, bytes, ValueLayout.JAVA_BYTE, offset(frame) + within, length);
        } else {
            MemorySegment.copy((MemorySegment) source, at, bytes, offset(frame) + within, length);
        }
    }

    /** {@code length} is the size of the frame, or of the folio that it heads. */
    public void zero(int frame, int length) {
        int step = Math.min(length, ZEROS.length);
        for (int within = 0; within < length; within += step) {
            MemorySegment.copy(ZEROS, 0, bytes, ValueLayout.JAVA_BYTE, offset(frame) + within, step);
        }
    }

    /** The first {@code length} bytes of the frame, not copied. */
    public MemorySegment view(int frame, int length) {
        return bytes.asSlice(offset(frame), length);
    }

    /** Whether {@code length} bytes from the start of the frame are all in {@link #bytes}. */
    public boolean hasRoomAt(int frame, int length) {
        return offset(frame) + length <= bytes.byteSize();
    }

    /** Where the frame starts in {@link #bytes}. */
    public long offset(int frame) {
        return (long) (frame - firstFrame) << pageShift;
    }

    private long loadNarrow(long offset, int width) {
        return switch (width) {
            case Integer.BYTES -> (int) INT.get(bytes, offset);
            case Short.BYTES -> (short) SHORT.get(bytes, offset);
            default -> (byte) BYTE.get(bytes, offset);
        };
    }

    private void storeNarrow(long offset, int width, long value) {
        switch (width) {
            case Integer.BYTES -> INT.set(bytes, offset, (int) value);
            case Short.BYTES -> SHORT.set(bytes, offset, (short) value);
            default -> BYTE.set(bytes, offset, (byte) value);
        }
    }

    private static VarHandle littleEndian(ValueLayout layout) {
        return layout.withOrder(LITTLE_ENDIAN).varHandle().withInvokeExactBehavior();
    }
}
