package io.pagelab.hunt.torture;

/** How a call to the pool ended. */
enum Result {
    DONE,
    /** It threw with good reason, and promises that nothing changed. */
    REFUSED,
    /** A close cut it short, before or after its effect. */
    UNSURE
}
