package io.pagelab.error;

/** The region, or that part of it, is not mapped any more. */
public final class UnmappedException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public UnmappedException(String message) {
        super(message);
    }
}
