package io.pagelab.spi;

import java.io.IOException;
import java.nio.file.Path;

/**
 * Gives a swap {@link Store} a name, by which {@code PoolBuilder.store} and {@code pagelab --plugin} find it. Providers
 * are loaded and named as a {@link PolicyProvider} is. Any thread may call any method.
 */
public interface StoreProvider {
    /** See {@link PolicyProvider#name}. */
    String name();

    /**
     * A new, empty store, for one pool, which closes it. Its pages are numbered from 0, and none is read before it was
     * written.
     *
     * @param folder the pool's swap directory, which other pools may be using too
     */
    Store open(int pageSize, Path folder) throws IOException;
}
