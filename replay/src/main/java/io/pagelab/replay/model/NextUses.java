package io.pagelab.replay.model;

import io.pagelab.replay.workload.PageSequence;
import org.jspecify.annotations.Nullable;

/** The future that OPT needs. It takes 4 bytes an access, so it is built on first use and shared by all threads. */
public final class NextUses {
    /** The first access is nobody's next use, so its index is free to mean this. */
    static final int NEVER = 0;

    private static final int MOST_ACCESSES = 2_000_000_000;

    private final PageSequence sequence;
    private int @Nullable [] byAccess;

    public NextUses(PageSequence sequence) {
        this.sequence = sequence;
    }

    int pages() {
        return sequence.distinctPages();
    }

    /** For each access, the index of the next one to the same page. */
    synchronized int[] byAccess() {
        if (byAccess == null) {
            byAccess = scanBackwards();
        }
        return byAccess;
    }

    private int[] scanBackwards() {
        if (sequence.accesses() > MOST_ACCESSES) {
            throw new IllegalStateException("opt takes at most " + MOST_ACCESSES + " accesses");
        }
        int now = (int) sequence.accesses();
        int[] nextUses = new int[now];
        int[] earliestSeen = new int[pages()];
        for (int index = sequence.batchCount() - 1; index >= 0; index--) {
            int[] batch = sequence.batch(index);
            for (int i = batch.length - 1; i >= 0; i--) {
                int page = PageSequence.page(batch[i]);
                now--;
                nextUses[now] = earliestSeen[page];
                earliestSeen[page] = now;
            }
        }
        return nextUses;
    }
}
