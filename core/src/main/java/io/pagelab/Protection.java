package io.pagelab;

/** What handles may do with a mapped page; see {@link Region#protect}. */
public enum Protection {
    READ_ONLY,
    READ_WRITE
}
