package io.pagelab.memory;

import static io.pagelab.memory.Words.INT;

import java.lang.foreign.MemorySegment;
import java.util.function.LongFunction;

/** An off-heap array of ints, zero at first. Methods are named for their access mode, as on a VarHandle. */
public final class IntColumn {
    private final MemorySegment values;

    public IntColumn(LongFunction<MemorySegment> allocator, int length) {
        values = allocator.apply(offset(length));
    }

    public int getOpaque(int index) {
        return (int) INT.getOpaque(values, offset(index));
    }

    public void setOpaque(int index, int value) {
        INT.setOpaque(values, offset(index), value);
    }

    public int getVolatile(int index) {
        return (int) INT.getVolatile(values, offset(index));
    }

    public int getAndSet(int index, int value) {
        return (int) INT.getAndSet(values, offset(index), value);
    }

    public boolean compareAndSet(int index, int expected, int value) {
        return (boolean) INT.compareAndSet(values, offset(index), expected, value);
    }

    private static long offset(int index) {
        return (long) index * Integer.BYTES;
    }
}
