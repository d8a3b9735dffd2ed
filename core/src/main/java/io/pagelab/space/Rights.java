package io.pagelab.space;

/** What may be done with a page, from least to most. */
public enum Rights {
    UNMAPPED,
    READ,
    WRITE
}
