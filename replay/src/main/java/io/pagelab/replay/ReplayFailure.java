package io.pagelab.replay;

import io.pagelab.replay.input.UserText;

/** A run that crashed or ran out of memory, and so has no result. */
public record ReplayFailure(String trace, String policy, long frames, String cause) {
    /** One line, fit to show as it is. */
    public String describe() {
        return UserText.escape(trace + ": " + policy + " failed with " + frames + " frames: " + cause);
    }
}
