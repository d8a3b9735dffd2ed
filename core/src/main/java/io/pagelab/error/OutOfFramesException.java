package io.pagelab.error;

/**
 * The pool is out of memory: a fault found no frame, because every page is pinned, protected by the minimum time to
 * live, or dirty with no room left in swap.
 */
public final class OutOfFramesException extends PoolException {
    private static final long serialVersionUID = 1;

    /** Creates one with no cause. */
    public OutOfFramesException(String message) {
        super(message, null);
    }

    /** Creates one with the failure that led to it. */
    public OutOfFramesException(String message, Throwable cause) {
        super(message, cause);
    }
}
