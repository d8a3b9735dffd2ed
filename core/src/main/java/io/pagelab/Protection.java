package io.pagelab;

/** What handles may do with a mapped page; see {@link Region#protect}. It may gain constants. */
public enum Protection {
    /** A write, or a pin for writing, throws {@link io.pagelab.error.ProtectionException}. */
    READ_ONLY,
    /** As in a new region. */
    READ_WRITE
}
