package io.pagelab.memory;

import static io.pagelab.memory.Words.LONG;

import java.lang.foreign.MemorySegment;

/** Words in a segment. It is a record so that, where it is a constant to the JIT, the segment is one too. */
record SegmentLongs(MemorySegment words) implements Longs {
    @Override
    public long get(long index) {
        return (long) LONG.get(words, index * Long.BYTES);
    }

    @Override
    public void set(long index, long value) {
        LONG.set(words, index * Long.BYTES, value);
    }

    @Override
    public long getOpaque(long index) {
        return (long) LONG.getOpaque(words, index * Long.BYTES);
    }

    @Override
    public void setOpaque(long index, long value) {
        LONG.setOpaque(words, index * Long.BYTES, value);
    }

    @Override
    public void setRelease(long index, long value) {
        LONG.setRelease(words, index * Long.BYTES, value);
    }

    @Override
    public long getVolatile(long index) {
        return (long) LONG.getVolatile(words, index * Long.BYTES);
    }

    @Override
    public void setVolatile(long index, long value) {
        LONG.setVolatile(words, index * Long.BYTES, value);
    }

    @Override
    public boolean compareAndSet(long index, long expected, long value) {
        return (boolean) LONG.compareAndSet(words, index * Long.BYTES, expected, value);
    }

    @Override
    public long getAndAdd(long index, long delta) {
        return (long) LONG.getAndAdd(words, index * Long.BYTES, delta);
    }
}
