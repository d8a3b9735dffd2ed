package io.pagelab.fit;

/** Which hole a run is cut from. A hole is a maximal stretch of free frames, and ties go to the lowest. */
public enum Fit {
    /** The lowest that is large enough. */
    FIRST,
    /** The first that is large enough from where the last run ended, wrapping round. */
    NEXT,
    /** The smallest that is large enough. */
    BEST,
    /** The largest. */
    WORST
}
