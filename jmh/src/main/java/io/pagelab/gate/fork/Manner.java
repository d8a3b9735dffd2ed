package io.pagelab.gate.fork;

/** How the two forks of a pair share the machine. */
public enum Manner {
    /** They take turns, on the same processors where that is safe. */
    LOCK_STEP,
    /** They take turns, wherever the system puts them. */
    UNPINNED,
    /** One runs to its end before the other starts. */
    ALTERNATE
}
