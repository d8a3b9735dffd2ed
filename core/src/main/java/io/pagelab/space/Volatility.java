package io.pagelab.space;

/** Whether a region's contents may be thrown away. */
public enum Volatility {
    /** An ordinary region, which stays so. */
    NEVER,
    /** A purgeable region that its owner needs. */
    NONVOLATILE,
    VOLATILE,
    /** Purged, and not yet taken back. Whatever pages it still has are worthless. */
    EMPTY
}
