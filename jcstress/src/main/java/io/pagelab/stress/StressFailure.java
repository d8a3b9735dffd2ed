package io.pagelab.stress;

/** No test could be run. The message says why. */
public final class StressFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    StressFailure(String message) {
        super(message);
    }
}
