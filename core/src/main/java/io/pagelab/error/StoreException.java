package io.pagelab.error;

/** A store failed to open, read, write or sync, or its disk is full. Pages that it did not take stay in memory, dirty. */
public final class StoreException extends PoolException {
    private static final long serialVersionUID = 1;

    /** Creates one with no cause. */
    public StoreException(String message) {
        super(message, null);
    }

    /** Creates one with the failure that led to it. */
    public StoreException(String message, Throwable cause) {
        super(message, cause);
    }
}
