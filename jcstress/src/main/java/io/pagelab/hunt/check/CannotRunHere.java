package io.pagelab.hunt.check;

/** This machine lacks something that a check needs. The check counts as not run, and the message says why. */
public final class CannotRunHere extends Exception {
    private static final long serialVersionUID = 1;

    public CannotRunHere(String message, Throwable cause) {
        super(message, cause);
    }
}
