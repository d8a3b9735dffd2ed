package io.pagelab.hunt.check;

/** The user gave a check an option that it cannot take. The message names the option and what would do. */
public final class BadOption extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public BadOption(String message) {
        super(message);
    }
}
