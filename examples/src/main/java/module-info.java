import org.jspecify.annotations.NullMarked;

/** The examples. Each package has a {@code Main}, which {@code scripts/example} runs. */
@NullMarked
module example {
    requires io.pagelab.core;
    requires static org.jspecify;

    provides io.pagelab.spi.PolicyProvider with
            example.RandomProvider;
    provides io.pagelab.spi.StoreProvider with
            example.HeapStoreProvider;
}
