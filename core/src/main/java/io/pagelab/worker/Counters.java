package io.pagelab.worker;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** One value per {@link Counter}. One thread at a time adds, without an atomic instruction; any thread may read. */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box.
public final class Counters {
    private static final VarHandle VALUES = MethodHandles.arrayElementVarHandle(long[].class);
    private static final Counter[] ALL = Counter.values();

    /** A cache line on each side, so that the collector cannot move another thread's data next to the values. */
    private static final int PADDING = 8;

    private final long[] values = new long[PADDING + ALL.length + PADDING];

    public void increment(Counter counter) {
        add(counter, 1);
    }

    public void add(Counter counter, long amount) {
        int index = PADDING + counter.ordinal();
        VALUES.setOpaque(values, index, values[index] + amount);
    }

    public long get(Counter counter) {
        return (long) VALUES.getOpaque(values, PADDING + counter.ordinal());
    }

    void addAll(Counters other) {
        for (Counter counter : ALL) {
            add(counter, other.get(counter));
        }
    }
}
