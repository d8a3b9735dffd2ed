package io.pagelab.bench.cache;

import java.io.Closeable;
import java.io.IOException;

/**
 * One thread's way into a {@link Cache}. An address counts bytes from the start of the data and is a multiple of eight.
 * Between calls an accessor holds no lock and no pin.
 */
public interface Accessor extends Closeable {
    long read(long address) throws IOException;

    void write(long address, long value) throws IOException;
}
