package io.pagelab.shootdown;

/** Whether a pool waits for other threads before it reuses what they may have cached. */
public enum TlbMode {
    /** It never does. A stale access fails its own validation. */
    LAZY,
    /** One shootdown for each frame. */
    EAGER,
    /** One shootdown for each gather of frames. */
    BATCHED
}
