package example;

import io.pagelab.spi.Store;
import io.pagelab.spi.StoreProvider;
import java.nio.file.Path;

/** Offers {@link HeapStore} as {@code --store heap}. */
public final class HeapStoreProvider implements StoreProvider {
    @Override
    public String name() {
        return "heap";
    }

    @Override
    public Store open(int pageSize, Path folder) {
        return new HeapStore(pageSize);
    }
}
