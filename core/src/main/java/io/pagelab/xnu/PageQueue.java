package io.pagelab.xnu;

/** The queues that a page can be on, one at a time. */
enum PageQueue {
    /** In use. */
    ACTIVE,
    /** Deactivated file pages. */
    INACTIVE,
    /** Deactivated anonymous pages. */
    ANONYMOUS,
    /** Read ahead, in order of arrival. Neighbours that came in the same period form a bin. */
    SPECULATIVE,
    /** Speculative pages whose bin has aged. */
    AGED,
    /** File pages that were written back and left resident. */
    CLEANED,
    SECLUDED,
    DONATED,
    BACKGROUND,
    /** Dirty anonymous pages, parked while swap has no room. */
    THROTTLED,
    /** Dirty anonymous victims, waiting for their worker. */
    COMPRESSOR,
    /** Dirty file victims, waiting for their worker. */
    EXTERNAL
}
