package io.pagelab.replay.work;

import java.io.Serializable;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a piece of work returned, or else what it threw.
 *
 * @param worker where it ran, for a message
 */
public record Done<R>(
        String worker, @Nullable R value, @Nullable Throwable thrown) implements Serializable {
    static <R> Done<R> of(String worker, Supplier<R> work) {
        try {
            return new Done<>(worker, work.get(), null);
        } catch (RuntimeException | Error e) {
            return new Done<>(worker, null, e);
        }
    }

    /** Returns the value, or throws what the work threw. */
    public R get() {
        return switch (thrown) {
            case null -> Objects.requireNonNull(value);
            case Error error -> throw error;
            default -> throw (RuntimeException) thrown;
        };
    }
}
