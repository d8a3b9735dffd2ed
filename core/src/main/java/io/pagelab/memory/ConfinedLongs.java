package io.pagelab.memory;

/** Words that only one thread ever sees. Its own accesses are in program order, so every mode is a plain one. */
final class ConfinedLongs implements Longs {
    private final long[] words;

    ConfinedLongs(int count) {
        words = new long[count];
    }

    @Override
    public long get(long index) {
        return words[(int) index];
    }

    @Override
    public void set(long index, long value) {
        words[(int) index] = value;
    }

    @Override
    public long getOpaque(long index) {
        return words[(int) index];
    }

    @Override
    public void setOpaque(long index, long value) {
        words[(int) index] = value;
    }

    @Override
    public void setRelease(long index, long value) {
        words[(int) index] = value;
    }

    @Override
    public long getVolatile(long index) {
        return words[(int) index];
    }

    @Override
    public void setVolatile(long index, long value) {
        words[(int) index] = value;
    }

    @Override
    public boolean compareAndSet(long index, long expected, long value) {
        if (words[(int) index] != expected) {
            return false;
        }
        words[(int) index] = value;
        return true;
    }

    @Override
    public long getAndAdd(long index, long delta) {
        long before = words[(int) index];
        words[(int) index] = before + delta;
        return before;
    }
}
