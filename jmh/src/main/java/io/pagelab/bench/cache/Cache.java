package io.pagelab.bench.cache;

import java.io.Closeable;
import java.io.IOException;
import java.util.OptionalLong;

/** An open page cache. Any thread may call it. Closing comes after every accessor's, and may drop unwritten pages. */
public interface Cache extends Closeable {
    /** An accessor for the calling thread alone. */
    Accessor newAccessor() throws IOException;

    /** Pages brought into memory so far, those read ahead included. Asked only while no accessor is in use. */
    long faults();

    /** Those of the faults that found no free frame, if the cache counts them. Asked as {@link #faults} is. */
    default OptionalLong directReclaims() {
        return OptionalLong.empty();
    }

    /** Throws if the cache did not work as its settings say, so that a score would be of something else. */
    default void check() {}
}
