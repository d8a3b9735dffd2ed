package io.pagelab.replay.study;

import io.pagelab.replay.ReplayFailure;

/** One of a study's runs failed, so it has no finding. The message is one line, fit to show as it is. */
public final class StudyFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StudyFailedException(ReplayFailure failure) {
        super(failure.describe());
    }

    StudyFailedException(String message) {
        super(message);
    }

    StudyFailedException(String run, Exception cause) {
        super(run + ": " + cause.getMessage(), cause);
    }
}
