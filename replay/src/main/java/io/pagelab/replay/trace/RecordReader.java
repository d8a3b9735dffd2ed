package io.pagelab.replay.trace;

/** One pass over the records of one format, for one thread. */
interface RecordReader {
    /**
     * Adds accesses until the batch is full or the trace has ended. It is not called again after the end.
     *
     * @throws io.pagelab.replay.input.BadInputException at a bad record
     */
    void fill(AccessBatch batch);
}
