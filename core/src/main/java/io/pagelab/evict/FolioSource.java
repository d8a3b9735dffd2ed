package io.pagelab.evict;

import io.pagelab.frame.Frames;

/**
 * Finds the {@code length} frames of a folio in the scan's bank, and leaves {@code floor} free. Each method gives their
 * head, which the caller then owns, or {@link Frames#NONE}. Any thread may call either, with its own scan.
 */
public interface FolioSource {
    /** Disturbs no page. */
    int takeFree(Scan scan, int length, int floor);

    /** Evicts and moves pages, within bounds. If it fails, the scan tells of any store or protection to blame. */
    int makeRoom(Scan scan, int length, int floor);
}
