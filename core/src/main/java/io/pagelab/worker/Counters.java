package io.pagelab.worker;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** The hits, and one value per {@link Counter}. One thread at a time adds, without an atomic instruction; any thread may read. */
@SuppressWarnings("EnumOrdinal") // An EnumMap would box.
public final class Counters {
    private static final VarHandle VALUES = MethodHandles.arrayElementVarHandle(long[].class);
    private static final Counter[] ALL = Counter.values();

    /** A cache line on each side, so that the collector cannot move another thread's data next to the values. */
    private static final int PADDING = 8;

    private final long[] values = new long[PADDING + ALL.length + PADDING];

    // Hits have a field of their own, which spares each an indirection and a bounds check. HotSpot keeps fields of one
    // type in order, so the same padding can surround it.
    @SuppressWarnings({"unused", "checkstyle:MultipleVariableDeclarations"})
    private long before1, before2, before3, before4, before5, before6, before7;

    private long hits;

    @SuppressWarnings({"unused", "checkstyle:MultipleVariableDeclarations"})
    private long after1, after2, after3, after4, after5, after6, after7;

    public void countHit() {
        hits++;
    }

    public void countHits(int count) {
        hits += count;
    }

    /** Hits and faults. A racy read: other threads may see the count late. */
    public long accesses() {
        return hits + get(Counter.FAULTS);
    }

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
        hits += other.hits;
        for (Counter counter : ALL) {
            add(counter, other.get(counter));
        }
    }
}
