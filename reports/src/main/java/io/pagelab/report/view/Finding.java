package io.pagelab.report.view;

import java.util.Locale;

/** One answer, in a sentence or two. */
public record Finding(String topic, Tone tone, String text) {
    public enum Tone {
        GOOD,
        NEUTRAL,
        DOUBTFUL,
        BAD;

        public String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
