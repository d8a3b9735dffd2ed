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

    /** Copies the whole page to a buffer of this accessor's, and returns the word at {@code address} from the copy. */
    long copyPage(long address) throws IOException;

    /** Pins the page, reads it in place and lets go. A cache that has no pin for readers just reads. */
    default long readPinned(long address) throws IOException {
        return read(address);
    }

    /** As {@link #read}, where the caller mostly asks for the page after the last one. */
    default long readInOrder(long address) throws IOException {
        return read(address);
    }
}
