package io.pagelab.edm;

import io.pagelab.config.Key;
import io.pagelab.design.Design;
import io.pagelab.design.Family;
import io.pagelab.design.PlainDesign;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Memory;
import io.pagelab.redis.RedisSettings;
import io.pagelab.redis.RedisStores;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Store;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** EDM's eviction thread and remote store. */
public final class EdmFamily implements Family {
    @Override
    public List<Key<?>> keys() {
        return Stream.concat(Stream.of(Thresholds.HIGH, Thresholds.LOW), RedisSettings.KEYS.stream())
                .toList();
    }

    @Override
    public Map<String, BiFunction<PoolSpec, PolicyView, Policy>> policies() {
        return Map.of("lpet", (_, view) -> new LpetPolicy(view));
    }

    @Override
    public Map<String, Function<PoolSpec, Design>> reclaimers() {
        return Map.of("lpet", EdmFamily::lpet);
    }

    @Override
    public Map<String, BiFunction<PoolSpec, Memory, Store>> stores() {
        return Map.of("redis", (spec, memory) -> RedisStores.open(spec.config(), spec.pageSize(), memory));
    }

    private static Design lpet(PoolSpec spec) {
        Thresholds ofPool = Thresholds.of(spec.config(), spec.frames());
        ReclaimPlan.Maker maker = (zoneFrames, _) -> {
            Thresholds own = ofPool.scaled(zoneFrames, spec.frames());
            int wakesAt = zoneFrames - own.high();
            int restsAt = zoneFrames - own.low();
            return ReclaimPlan.of(new LpetReclaimer(own, zoneFrames), wakesAt, zoneFrames)
                    .showing(Map.of(Thresholds.HIGH.name(), wakesAt, Thresholds.LOW.name(), restsAt));
        };
        return PlainDesign.of(maker, spec.frames());
    }

    /** The thresholds that such a pool's LPET has, defaults included, as a file would give them. */
    public static Map<String, String> tunables(PoolSpec spec) {
        Thresholds thresholds = Thresholds.of(spec.config(), spec.frames());
        return Map.of(
                Thresholds.HIGH.name(), String.valueOf(thresholds.high()),
                Thresholds.LOW.name(), String.valueOf(thresholds.low()));
    }
}
