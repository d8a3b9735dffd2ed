package io.pagelab.gate.fork;

import java.util.Locale;

/** Which side. */
public enum Role {
    BASELINE,
    CANDIDATE;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
