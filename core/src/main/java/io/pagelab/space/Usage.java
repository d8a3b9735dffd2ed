package io.pagelab.space;

/** What a region's owner has said of its pages; {@code Advice} defines the values. */
public enum Usage {
    NORMAL,
    SECLUDED,
    DONATED,
    BACKGROUND
}
