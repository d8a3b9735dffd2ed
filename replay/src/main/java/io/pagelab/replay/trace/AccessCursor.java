package io.pagelab.replay.trace;

import java.util.Optional;
import java.util.function.Consumer;

/** One pass over a stream of accesses, for one thread. It starts before the first access. */
public interface AccessCursor extends AutoCloseable {
    /**
     * Moves to the next access, or returns false at the end.
     *
     * @throws io.pagelab.replay.input.BadInputException if the stream is malformed or holds no access at all
     */
    boolean next();

    /** The page of the present access, as an unsigned number. */
    long page();

    boolean isWrite();

    /**
     * The stream's timestamps, if it has any. They cost nothing until they are read.
     *
     * @param notes gets a sentence if there are some that cannot be used
     */
    default Optional<TraceClock> clock(TimeOptions options, Consumer<String> notes) {
        return Optional.empty();
    }

    /** Moves past as many accesses as the batch has room for, and adds them. Room is left only at the end. */
    default void fill(AccessBatch batch) {
        while (batch.hasRoom() && next()) {
            batch.add(page(), isWrite());
        }
    }

    /** How much of the stream has been read, from 0 to 1. It stays 0 where the length is unknown. */
    double shareRead();

    @Override
    void close();
}
