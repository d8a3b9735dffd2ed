package io.pagelab.hunt.seed;

/** A seed no longer applies to core's source, or does not compile. */
final class StaleSeed extends Exception {
    private static final long serialVersionUID = 1;

    StaleSeed(String message) {
        super(message);
    }
}
