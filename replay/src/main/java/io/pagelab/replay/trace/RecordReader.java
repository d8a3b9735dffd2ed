package io.pagelab.replay.trace;

import java.util.Optional;
import java.util.function.Consumer;

/** One pass over the records of one format, for one thread. */
interface RecordReader {
    /**
     * Adds accesses until the batch is full or the trace has ended. It is not called again after the end.
     *
     * @throws io.pagelab.replay.input.BadInputException at a bad record
     */
    void fill(AccessBatch batch);

    /** As {@link AccessCursor#clock}, for the last access that was added. */
    default Optional<TraceClock> clock(TimeOptions options, Consumer<String> notes) {
        return Optional.empty();
    }
}
