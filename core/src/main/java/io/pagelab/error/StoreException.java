package io.pagelab.error;

import org.jspecify.annotations.Nullable;

/** A store failed to open, read, write or sync, or is full. Pages that it did not take stay in memory, dirty. */
public final class StoreException extends PoolException {
    private static final long serialVersionUID = 1;

    public StoreException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
