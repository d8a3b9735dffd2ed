package io.pagelab.hunt;

import com.fasterxml.jackson.annotation.JsonValue;

/** How a check ended. */
public enum Status {
    /** It judged at least one trial, and found nothing. */
    PASSED("passed"),
    /** It saw an invariant broken. */
    FAILED("failed"),
    /** It did not return, long after its time was up. */
    HUNG("hung"),
    /** It brought its JVM down. */
    CRASHED("crashed"),
    /** It could not start or could not work, which says nothing about the code under test. */
    ERROR("error"),
    /** There was no time for it, or this machine cannot run it. */
    NOT_RUN("not run");

    private final String label;

    Status(String label) {
        this.label = label;
    }

    @JsonValue
    public String label() {
        return label;
    }
}
