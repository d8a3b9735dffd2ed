/**
 * An off-heap page pool. Begin at {@link io.pagelab}.
 *
 * @uses io.pagelab.spi.PolicyProvider for a policy whose name is not built in
 * @uses io.pagelab.spi.StoreProvider for such a store
 */
@SuppressWarnings("requires-automatic") // Jedis names its module only in its manifest.
module io.pagelab.core {
    requires static org.jspecify;
    requires static org.lz4.java;
    requires static redis.clients.jedis;
    requires static jdk.jfr;
    requires static jdk.management;

    exports io.pagelab;
    exports io.pagelab.error;
    exports io.pagelab.spi;

    uses io.pagelab.spi.PolicyProvider;
    uses io.pagelab.spi.StoreProvider;
}
