package io.pagelab.hunt.check;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What one run of a check did.
 *
 * @param trials samples, interleavings, rounds or cases that were judged; a run with none has not passed
 * @param figures what else the report should say, by name, in the order given
 */
public record Outcome(long trials, List<Finding> findings, Map<String, String> figures) implements Serializable {
    /** The name of a figure that is a doubt in words, which the report sets apart. */
    public static final String CAUTION = "caution";

    public Outcome {
        findings = List.copyOf(findings);
        figures = Ordered.copyOf(figures);
    }
}
