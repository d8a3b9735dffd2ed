package io.pagelab.redis;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** What a server said to one {@link Command}. */
sealed interface Reply {
    /** Its content is a {@code byte[]}, a {@code Long}, a list of such, or null. */
    record Value(@Nullable Object content) implements Reply {}

    /** Its message starts with the kind of error, in capitals. */
    record Refusal(String message) implements Reply {}

    /** It is lasting if the whole hash slot has moved, rather than this one key. */
    record Redirect(Address target, boolean lasting) implements Reply {}

    /** The content of a value. Any other reply throws. */
    default @Nullable Object require() throws IOException {
        return switch (this) {
            case Value value -> value.content();
            case Refusal refusal -> throw new IOException("the server says: " + refusal.message());
            case Redirect redirect -> throw new IOException("the cluster keeps redirecting, to " + redirect.target());
        };
    }

    default boolean isRefusal(String kind) {
        return this instanceof Refusal refusal && refusal.message().startsWith(kind);
    }
}
