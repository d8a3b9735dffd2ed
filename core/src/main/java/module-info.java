/** An off-heap page pool. */
module io.pagelab.core {
    requires static org.jspecify;
    requires jdk.management;

    exports io.pagelab;
    exports io.pagelab.error;
    exports io.pagelab.spi;

    uses io.pagelab.spi.PolicyProvider;
    uses io.pagelab.spi.StoreProvider;
}
