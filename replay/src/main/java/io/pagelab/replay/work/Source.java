package io.pagelab.replay.work;

import java.io.Serializable;
import java.util.UUID;
import java.util.function.ObjDoubleConsumer;

/** Says how to get an input that several tasks share. The input itself never leaves the process that read it. */
public interface Source<I> extends Serializable {
    /** The same in every copy of this source, and in no other. */
    UUID id();

    /** Tells {@code progress} what it is doing, and the share done. */
    I read(ObjDoubleConsumer<String> progress);

    /** Called once no task needs the input any more. */
    default void release(I input) {}
}
