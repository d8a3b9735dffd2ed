package io.pagelab;

/** Switches of the {@code mglru} policy. All are off by default. */
public enum MglruOption {
    /** Age without walking the page tables, relying on look-around alone, as Linux does with no hardware accessed bit. */
    NO_WALK,

    /** Move the unused neighbours of a victim to the oldest generation. Experimental; Linux has no such thing. */
    DEMOTE_NEIGHBOURS,

    /** Count each generation in which a page was accessed toward its tier, as bulk copies are counted. */
    COUNT_SOFT_FAULTS
}
