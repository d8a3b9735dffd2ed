package io.pagelab.error;

/**
 * A fault found its address space at its quota, and none of the space's pages could leave: they are pinned, or dirty
 * with no room left in swap. The pool itself may have frames to spare, so its out-of-memory handler is not called.
 */
public final class QuotaException extends PoolException {
    private static final long serialVersionUID = 1;

    /** Creates one with no cause. */
    public QuotaException(String message) {
        super(message, null);
    }

    /** Creates one with the failure that led to it. */
    public QuotaException(String message, Throwable cause) {
        super(message, cause);
    }
}
