package io.pagelab.policy.mglru;

import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Two Bloom filters of the leaf tables worth walking: the walk for one generation reads one while it fills the other.
 * They are hints, so races are harmless. Any thread may call any method.
 */
final class BloomFilters {
    private static final int PROBE_BITS = 15;
    private static final int WORDS = (1 << PROBE_BITS) / Long.SIZE;
    private static final long GOLDEN_RATIO = 0x61C8864680B583EBL;

    private final AtomicLongArray bits = new AtomicLongArray(2 * WORDS);

    /** A filter that was never cleared knows nothing, and matches everything. */
    private final AtomicIntegerArray inUse = new AtomicIntegerArray(2);

    static int firstProbe(long key) {
        return hash(key) & ((1 << PROBE_BITS) - 1);
    }

    static int secondProbe(long key) {
        return hash(key) >>> PROBE_BITS;
    }

    void clear(long seq) {
        for (int word = 0; word < WORDS; word++) {
            bits.setOpaque(filter(seq) * WORDS + word, 0);
        }
        inUse.set(filter(seq), 1);
    }

    void add(long seq, long key) {
        set(seq, firstProbe(key));
        set(seq, secondProbe(key));
    }

    boolean mightContain(long seq, long key) {
        return inUse.get(filter(seq)) == 0 || (isSet(seq, firstProbe(key)) && isSet(seq, secondProbe(key)));
    }

    private void set(long seq, int probe) {
        if (!isSet(seq, probe)) {
            bits.accumulateAndGet(word(seq, probe), 1L << probe, (word, bit) -> word | bit);
        }
    }

    private boolean isSet(long seq, int probe) {
        return (bits.get(word(seq, probe)) & (1L << probe)) != 0;
    }

    private static int word(long seq, int probe) {
        return filter(seq) * WORDS + probe / Long.SIZE;
    }

    private static int filter(long seq) {
        return (int) (seq % 2);
    }

    private static int hash(long key) {
        return (int) ((key * GOLDEN_RATIO) >>> (Long.SIZE - 2 * PROBE_BITS));
    }
}
