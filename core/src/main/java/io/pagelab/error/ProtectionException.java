package io.pagelab.error;

/** A write met a read-only page. */
public final class ProtectionException extends UnsupportedOperationException {
    private static final long serialVersionUID = 1;

    public ProtectionException(String message) {
        super(message);
    }
}
