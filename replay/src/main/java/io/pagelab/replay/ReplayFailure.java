package io.pagelab.replay;

import static java.util.Objects.requireNonNullElse;

import io.pagelab.error.PoolException;
import io.pagelab.replay.input.UserText;
import java.io.Serializable;
import java.util.Arrays;

/** A run that crashed or ran out of memory, and so has no result. */
public record ReplayFailure(String trace, String policy, long frames, String cause) implements Serializable {
    /** Puts what the run threw into words. */
    public static ReplayFailure of(String trace, String policy, long frames, Throwable thrown) {
        return new ReplayFailure(trace, policy, frames, inWords(thrown));
    }

    /** One line, fit to show as it is. */
    public String describe() {
        return UserText.escape(trace + ": " + policy + " failed with " + frames + " frames: " + cause);
    }

    private static String inWords(Throwable thrown) {
        if (thrown instanceof OutOfMemoryError) {
            return "out of memory (" + thrown.getMessage() + "); raise -Xmx, of which opt needs 4 bytes an access";
        }
        if (thrown instanceof PoolException || thrown instanceof IllegalStateException) {
            return requireNonNullElse(thrown.getMessage(), thrown.toString());
        }
        return thrown + placeOf(thrown);
    }

    /** The innermost frame outside the JDK, which is where a plugin's author has to look. */
    private static String placeOf(Throwable thrown) {
        return Arrays.stream(thrown.getStackTrace())
                .filter(frame -> frame.getModuleName() == null)
                .findFirst()
                .map(frame -> " in " + frame)
                .orElse("");
    }
}
