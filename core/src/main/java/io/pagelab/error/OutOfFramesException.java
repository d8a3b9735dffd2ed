package io.pagelab.error;

/** A fault found no frame within the stall limit, because every page is pinned or in use. */
public final class OutOfFramesException extends PoolException {
    private static final long serialVersionUID = 1;

    public OutOfFramesException(String message) {
        super(message, null);
    }
}
