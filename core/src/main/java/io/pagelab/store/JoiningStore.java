package io.pagelab.store;

import io.pagelab.spi.Store;
import java.io.IOException;

/** A store that moves neighbouring pages for less together than apart. The rules of {@link Store} hold for each page. */
public interface JoiningStore extends Store {
    /** Fills the run's pages {@code from} up to {@code to} with the store's from {@code firstPage} on, or throws. */
    void readAll(long firstPage, PageRun run, int from, int to) throws IOException;

    /** The reverse of {@link #readAll}. If it throws, any part of any of the pages may have been written. */
    void writeAll(long firstPage, PageRun run, int from, int to) throws IOException;

    /** Whether a page in the system's cache costs no system call, so that joining saves little. */
    default boolean isMapped() {
        return false;
    }

    /** Page by page, if {@code store} cannot do better. */
    static void readAll(Store store, long firstPage, PageRun run, int from, int to) throws IOException {
        if (store instanceof JoiningStore joining) {
            joining.readAll(firstPage, run, from, to);
        } else {
            for (int index = from; index < to; index++) {
                store.read(firstPage + index - from, run.page(index));
            }
        }
    }
}
