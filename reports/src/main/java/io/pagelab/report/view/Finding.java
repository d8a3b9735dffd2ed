package io.pagelab.report.view;

/** One answer, in a sentence or two. */
public record Finding(String topic, Tone tone, String text) {
    public enum Tone {
        GOOD,
        NEUTRAL,
        DOUBTFUL,
        BAD
    }
}
