package io.pagelab.hunt.check;

/** The user asked for a check or an option that cannot be had. The message names it, and what would do. */
public final class BadOption extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public BadOption(String message) {
        super(message);
    }
}
