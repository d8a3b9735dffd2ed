package io.pagelab.cachelib;

import io.pagelab.config.Key;
import io.pagelab.design.Design;
import io.pagelab.design.Family;
import io.pagelab.design.PoolSpec;
import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;

/** CacheLib's tiers, evictors and promoters, and its two orders of eviction. */
public final class CacheLibFamily implements Family {
    @Override
    public List<Key<?>> keys() {
        return Parameters.KEYS;
    }

    @Override
    public Map<String, BiFunction<PoolSpec, PolicyView, Policy>> policies() {
        return Map.of("cachelib-lru", CacheLibFamily::lru, "cachelib-2q", CacheLibFamily::twoQueues);
    }

    @Override
    public Map<String, Function<PoolSpec, Design>> reclaimers() {
        return Map.of("cachelib", CacheLibDesign::new);
    }

    private static Policy lru(PoolSpec spec, PolicyView view) {
        var parameters = new Parameters(spec.config());
        return new LazyPolicy(new Lru(view, usefulLot(parameters, view)), parameters.hotness());
    }

    private static Policy twoQueues(PoolSpec spec, PolicyView view) {
        var parameters = new Parameters(spec.config());
        int insertionPoint = parameters.insertionPoint(view.bank().tier());
        var queues = new TwoQueues(view, usefulLot(parameters, view), insertionPoint);
        return new LazyPolicy(queues, parameters.hotness());
    }

    private static Lot usefulLot(Parameters parameters, PolicyView view) {
        return parameters.usefulLot(Lot.Purpose.RESCUE, view.bank());
    }
}
