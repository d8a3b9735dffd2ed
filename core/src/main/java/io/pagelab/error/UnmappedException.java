package io.pagelab.error;

/** The region, or that part of it, is not mapped any more. */
public final class UnmappedException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    /** Creates one with no cause. */
    public UnmappedException(String message) {
        super(message);
    }
}
