package io.pagelab.hunt.seed;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.pagelab.hunt.check.Method;

/**
 * One check's run against one seeded fault.
 *
 * @param seconds until the check found it, or else gave up
 * @param message what the check found, or why the run says nothing; empty for a miss
 */
public record Attempt(String check, Method method, Result result, double seconds, String message) {
    public enum Result {
        /** The check failed with the fault, and passed without it. */
        @JsonProperty("caught")
        CAUGHT,
        @JsonProperty("missed")
        MISSED,
        /** The check could not run, or does not pass on the true code. */
        @JsonProperty("error")
        ERROR
    }
}
