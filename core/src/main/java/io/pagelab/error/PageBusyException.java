package io.pagelab.error;

/** Another thread held a page for longer than the latch limit: a forgotten pin, a deadlock or a hung store. */
public final class PageBusyException extends PoolException {
    private static final long serialVersionUID = 1;

    /** Creates one with no cause. */
    public PageBusyException(String message) {
        super(message, null);
    }
}
