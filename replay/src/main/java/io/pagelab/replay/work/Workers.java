package io.pagelab.replay.work;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** Where tasks run. They see the plugins of the thread that uses it, and only that thread may call it. */
public interface Workers extends AutoCloseable {
    /** A thread for each of this machine's processors. */
    static Workers local() {
        return new LocalThreads(Runtime.getRuntime().availableProcessors());
    }

    /** How many tasks can run at once. */
    int slots();

    /**
     * Runs every task, and returns how each ended, in their order. One that throws takes no other with it.
     *
     * @param tasks those of one source side by side, so that few inputs are held at a time
     * @param progress is told what is running, and a share that only rises; from several threads, one at a time
     * @throws java.util.concurrent.CancellationException if the caller is interrupted; its flag stays set
     */
    <I, R extends Serializable> List<Done<R>> run(List<? extends Task<I, R>> tasks, ObjDoubleConsumer<String> progress);

    @Override
    default void close() {}
}
