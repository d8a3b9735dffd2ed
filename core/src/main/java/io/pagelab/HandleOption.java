package io.pagelab;

/** A standing that the {@code xnu} reclaimer gives a handle's faults, and the others ignore. It may gain constants. */
public enum HandleOption {
    /** They may use up the reserve of free frames, at which other faults wait. */
    PRIVILEGED,
    /** A page that they bring in is never forced out while it is in use. */
    REAL_TIME
}
