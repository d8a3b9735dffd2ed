package io.pagelab.latency;

import java.util.Locale;

/** What became of an operation. */
public enum Kind {
    HIT,
    /** A fault that found a free frame. */
    FAULT,
    /** A fault that found none, and reclaimed directly or waited for a daemon. */
    STALL,
    /** Still waiting when the run was cut off. Its latency is the wait until then. */
    UNSERVED;

    /** In JSON, and as the tag in a histogram log. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
