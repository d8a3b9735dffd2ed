package io.pagelab.replay.input;

import java.util.Collection;

/** A trace, a generator or a setting that cannot be used. The message is one line, fit to show as it is. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(UserText.escape(message));
    }

    public BadInputException(String message, Throwable cause) {
        super(UserText.escape(message), cause);
    }

    /** For a {@code name} that is not among the {@code choices}; {@code kind} is a noun such as "policy". */
    public static BadInputException unknown(String kind, String name, Collection<String> choices) {
        return new BadInputException(
                "unknown " + kind + " " + UserText.quote(name) + "; choose from " + String.join(", ", choices));
    }
}
