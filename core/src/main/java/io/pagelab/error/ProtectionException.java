package io.pagelab.error;

/** A write met a read-only page. */
public final class ProtectionException extends UnsupportedOperationException {
    private static final long serialVersionUID = 1;

    /** Creates one with no cause. */
    public ProtectionException(String message) {
        super(message);
    }
}
