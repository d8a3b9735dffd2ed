package io.pagelab.policy.mglru;

import io.pagelab.spi.Policy;

/**
 * What an evicted page leaves in its entry.
 *
 * <pre>
 * 23..4  the type's oldest generation at the time, modulo 2^20
 *  3..1  refs
 *  0     always set, so that it is not NO_SHADOW
 * </pre>
 */
final class Shadow {
    private static final int SEQ_SHIFT = 4;
    private static final int SEQS = (1 << (Policy.SHADOW_BITS - SEQ_SHIFT)) - 1;
    private static final int REFS_SHIFT = 1;
    private static final int REFS = 7;

    private Shadow() {}

    static int of(long minSeq, int refs) {
        return (((int) minSeq & SEQS) << SEQ_SHIFT) | (refs << REFS_SHIFT) | 1;
    }

    /** Whether the generation that the page left is still the oldest. Only then does its return say anything. */
    static boolean isRecent(int shadow, long minSeq) {
        return shadow == of(minSeq, refs(shadow));
    }

    static int refs(int shadow) {
        return (shadow >>> REFS_SHIFT) & REFS;
    }
}
