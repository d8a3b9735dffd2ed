package io.pagelab.replay.load;

/** A timed run failed or was stopped, so it has no outcome. The message is one line, fit to show as it is. */
public final class RunFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public RunFailedException(String message) {
        super(message);
    }

    public RunFailedException(Exception cause) {
        super(cause.getMessage(), cause);
    }
}
