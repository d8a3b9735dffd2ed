package io.pagelab;

/**
 * What a region's pages are worth keeping; see {@link Region#advise}. The {@code xnu} policy heeds it, and the others
 * ignore it. It may gain constants.
 */
public enum Advice {
    /** No advice, as for a new region. */
    NORMAL,
    /** Set aside: as many as the pool's secluded target leave only when no other page can. */
    SECLUDED,
    /** Volunteered: they leave before ordinary pages. */
    DONATED,
    /** Maintenance work: beyond the pool's background target, they leave before ordinary pages. */
    BACKGROUND
}
