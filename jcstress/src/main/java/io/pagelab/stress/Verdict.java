package io.pagelab.stress;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.List;

/**
 * What became of one test, over all its forks.
 *
 * @param reason why it did not pass; empty if it did
 * @param outcomes those that were seen, and with a count of 0 those that the test lists but did not see
 */
public record Verdict(
        String name, String description, Status status, String reason, long samples, List<Outcome> outcomes)
        implements Serializable {

    public enum Status {
        /** Every fork ran to its end, and saw nothing forbidden. */
        @JsonProperty("passed")
        PASSED,
        /** An outcome was seen that the test does not accept. */
        @JsonProperty("failed")
        FAILED,
        /** This machine cannot run the test. */
        @JsonProperty("skipped")
        SKIPPED,
        /** The test threw, hung, crashed, took no sample or never ran. */
        @JsonProperty("error")
        ERROR
    }

    public enum Expectation {
        @JsonProperty("acceptable")
        ACCEPTABLE,
        @JsonProperty("interesting")
        INTERESTING,
        @JsonProperty("forbidden")
        FORBIDDEN,
        @JsonProperty("unknown")
        UNKNOWN
    }

    public record Outcome(String id, Expectation expect, long count, String description) implements Serializable {
        boolean violates() {
            return count > 0 && (expect == Expectation.FORBIDDEN || expect == Expectation.UNKNOWN);
        }
    }
}
