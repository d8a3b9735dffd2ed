package io.pagelab.xnu;

import io.pagelab.design.ReclaimParts;

/** What the scan, its workers and the waiters share. The pool has one bank, so its frames and the policy's agree. */
record ScanParts(
        ReclaimParts pool,
        XnuPolicy policy,
        Thresholds thresholds,
        ScanTuning tuning,
        Progress progress,
        Waiters waiters,
        Reserve reserve,
        Compaction compaction) {
    int freeFrames() {
        return policy.view.bank().freeList().size();
    }

    /** How many frames the page takes up. Only a hint, since the scan holds none. */
    int length(int frame) {
        return policy.view.bank().freeList().length(frame);
    }
}
