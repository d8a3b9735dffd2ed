package io.pagelab.memory;

/**
 * An array of words from a pool's {@link Memory}, zero at first. Methods are named for their access mode, as on a
 * VarHandle, and any thread that may use the pool may call them.
 */
public interface Longs {
    long get(long index);

    void set(long index, long value);

    long getOpaque(long index);

    void setOpaque(long index, long value);

    void setRelease(long index, long value);

    long getVolatile(long index);

    void setVolatile(long index, long value);

    boolean compareAndSet(long index, long expected, long value);

    long getAndAdd(long index, long delta);
}
