package io.pagelab.cachelib;

import io.pagelab.config.Key;
import io.pagelab.design.Design;
import io.pagelab.design.Family;
import io.pagelab.design.PoolSpec;
import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import java.math.BigDecimal;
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

    /** The watermarks, batch sizes and interval of such a pool's evictors, defaults included, as a file would give them. */
    public static Map<String, String> tunables(PoolSpec spec) {
        var parameters = new Parameters(spec.config());
        Levels.Percentages levels = parameters.watermarks();
        Crew.Terms evictors = parameters.crew(Parameters.EVICTORS, Layout.MAX_BANKS);
        return Map.of(
                Parameters.LOW.name(), plain(levels.low()),
                Parameters.PROMOTION.name(), plain(levels.promotion()),
                Parameters.HIGH.name(), plain(levels.high()),
                Parameters.EVICTORS.minBatch().name(), plain(evictors.sizes().min()),
                Parameters.EVICTORS.maxBatch().name(), plain(evictors.sizes().max()),
                Parameters.HOTNESS.name(), plain(parameters.hotness()),
                Parameters.EVICTORS.interval().name(), plain(evictors.intervalNanos() / 1e6));
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
