package io.pagelab.error;

/** A region was to be mapped at addresses that another has. */
public final class OverlapException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    /** Creates one with no cause. */
    public OverlapException(String message) {
        super(message);
    }
}
