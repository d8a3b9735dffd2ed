package io.pagelab.design;

import io.pagelab.config.Key;
import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Memory;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Store;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The policies, reclaimers and stores that come from one system, by name, with their settings. A maker throws
 * {@link IllegalArgumentException} if settings contradict each other, and names their keys.
 */
public interface Family {
    default List<Key<?>> keys() {
        return List.of();
    }

    default Map<String, BiFunction<PoolSpec, PolicyView, Policy>> policies() {
        return Map.of();
    }

    default Map<String, Function<PoolSpec, Design>> reclaimers() {
        return Map.of();
    }

    default Map<String, BiFunction<PoolSpec, Memory, Store>> stores() {
        return Map.of();
    }
}
