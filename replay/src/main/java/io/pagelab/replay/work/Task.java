package io.pagelab.replay.work;

import java.io.Serializable;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;

/** A unit of work. It may run in any process, and more than once, so it has no effect but its result. */
public interface Task<I, R extends Serializable> extends Serializable {
    Source<I> source();

    /**
     * Does the work, and ends soon after an interrupt.
     *
     * @param input gives what the source read, or throws what it threw
     * @param progress is told what is running, and the share done
     */
    R run(Supplier<I> input, ObjDoubleConsumer<String> progress);
}
