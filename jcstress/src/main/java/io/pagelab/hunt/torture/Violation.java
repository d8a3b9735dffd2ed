package io.pagelab.hunt.torture;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A broken invariant, on its way from the thread that saw it to the report. */
final class Violation extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Invariant invariant;
    private final transient List<String> events;

    Violation(Invariant invariant, String message) {
        this(invariant, message, null, null);
    }

    Violation(Invariant invariant, String message, @Nullable Page page) {
        this(invariant, message, page, null);
    }

    /** Takes the page's events now, before other threads push them out. */
    Violation(Invariant invariant, String message, @Nullable Page page, @Nullable Throwable cause) {
        super(message, cause);
        this.invariant = invariant;
        this.events = page == null ? List.of() : page.history().lines();
    }

    Invariant invariant() {
        return invariant;
    }

    List<String> events() {
        return events;
    }
}
