package io.pagelab.replay.model;

/** A memory of fixed size that starts empty. One thread makes it, uses it and closes it. */
public interface Memory extends AutoCloseable {
    /** Takes the next batch of a {@link io.pagelab.replay.workload.PageSequence}. */
    void replay(int[] batch);

    Counts counts();

    @Override
    default void close() {}
}
