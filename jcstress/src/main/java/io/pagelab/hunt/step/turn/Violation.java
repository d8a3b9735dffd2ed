package io.pagelab.hunt.step.turn;

import java.util.Locale;

/** A run has seen what must not happen. It is an error so that the pool does not take it for a store's failure. */
public final class Violation extends AssertionError {
    private static final long serialVersionUID = 1;

    public Violation(String message) {
        super(message);
    }

    /** Throws unless {@code holds}. The message is {@code format} with its {@code values}. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    public static void require(boolean holds, String format, Object... values) {
        if (!holds) {
            throw new Violation(String.format(Locale.ROOT, format, values));
        }
    }
}
