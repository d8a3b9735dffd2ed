package io.pagelab.policy.mglru;

/**
 * What MGLRU knows about the page in a frame, in one int changed by CAS. Zero means no page.
 *
 * <pre>
 * 8     ISOLATED  chosen as a victim, and not promoted since
 * 7     LIVE
 * 6     DEFERRED  a dirty file page that has been passed over once
 * 5..3  refs      uses beyond the first, at most 4
 * 2..1  generation, modulo 4
 * 0     type      ANON or FILE
 * </pre>
 *
 * The low three bits are the number of the list that the frame belongs on.
 */
final class Label {
    static final int NONE = 0;

    static final int ANON = 0;
    static final int FILE = 1;
    static final int TYPES = 2;

    static final int MAX_GENERATIONS = 4;
    static final int LISTS = MAX_GENERATIONS * TYPES;
    static final int MAX_REFS = 4;
    static final int TIERS = 4;

    private static final int REFS_SHIFT = 3;
    private static final int REFS = 7 << REFS_SHIFT;
    private static final int DEFERRED = 1 << 6;
    private static final int LIVE = 1 << 7;
    private static final int ISOLATED = 1 << 8;

    private Label() {}

    static int of(long seq, int type, int refs) {
        return withRefs(LIVE | list(seq, type), refs);
    }

    static int list(long seq, int type) {
        return (int) (seq % MAX_GENERATIONS) * TYPES + type;
    }

    static int list(int label) {
        return label % LISTS;
    }

    static int type(int label) {
        return label % TYPES;
    }

    static int refs(int label) {
        return (label & REFS) >>> REFS_SHIFT;
    }

    static int withRefs(int label, int refs) {
        return (label & ~REFS) | (Math.min(refs, MAX_REFS) << REFS_SHIFT);
    }

    static int inGeneration(int label, long seq) {
        return label - list(label) + list(seq, type(label));
    }

    static boolean isDeferred(int label) {
        return (label & DEFERRED) != 0;
    }

    static int deferred(int label) {
        return label | DEFERRED;
    }

    static boolean isIsolated(int label) {
        return (label & ISOLATED) != 0;
    }

    static int isolated(int label) {
        return label | ISOLATED;
    }

    /** ceil(log2(refs + 1)). */
    static int tier(int refs) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(refs);
    }
}
