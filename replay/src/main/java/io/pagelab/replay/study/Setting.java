package io.pagelab.replay.study;

import java.util.Locale;

/** The parts of a {@link StudyRequest} that only some studies take. */
enum Setting {
    TRACE,
    POLICY,
    FRAMES,
    EFFORT,
    CONFIG,
    RATE,
    TIME;

    boolean isIn(StudyRequest request) {
        return switch (this) {
            case TRACE -> request.trace() != null;
            case POLICY -> !request.policies().isEmpty();
            case FRAMES -> !request.frames().isEmpty();
            case EFFORT -> request.effort() != null;
            case CONFIG -> request.live().config().isGiven();
            case RATE -> request.live().rate() != null;
            case TIME -> request.live().time() != null;
        };
    }

    String flag() {
        return "--" + name().toLowerCase(Locale.ROOT);
    }
}
