package io.pagelab;

import io.pagelab.config.Config;
import io.pagelab.config.Key;
import io.pagelab.config.KswapdKeys;
import io.pagelab.design.Design;
import io.pagelab.design.Family;
import io.pagelab.design.PlainDesign;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Memory;
import io.pagelab.policy.BackoffClock;
import io.pagelab.policy.Clock;
import io.pagelab.policy.DeferredWriteClock;
import io.pagelab.policy.EarlyWriteClock;
import io.pagelab.policy.Fifo;
import io.pagelab.policy.SampledLru;
import io.pagelab.policy.WsClock;
import io.pagelab.policy.adaptive.Adaptive;
import io.pagelab.policy.mglru.Mglru;
import io.pagelab.policy.mglru.MglruSettings;
import io.pagelab.reclaim.Demand;
import io.pagelab.reclaim.Kswapd;
import io.pagelab.spi.Policy;
import io.pagelab.spi.Store;
import io.pagelab.spi.Watermarks;
import io.pagelab.store.Failures;
import io.pagelab.store.FileAccess;
import io.pagelab.store.FileStore;
import io.pagelab.store.MemoryStore;
import io.pagelab.zone.ZoneKeys;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** The textbook's policies, Linux's reclaim and the local stores. */
final class Classics implements Family {
    private static final Key<Integer> SWAPPINESS = Key.integer("mglru.swappiness", 0, 200);
    private static final Key<Boolean> WALK = Key.flag("mglru.walk");
    private static final Key<Boolean> DEMOTE_NEIGHBOURS = Key.flag("mglru.demoteNeighbours");
    private static final Key<Boolean> COUNT_SOFT_FAULTS = Key.flag("mglru.countSoftFaults");
    private static final Key<Long> WINDOW = Key.count("wsclock.window");

    @Override
    public List<Key<?>> keys() {
        List<Key<?>> ofPolicies = List.of(SWAPPINESS, WALK, DEMOTE_NEIGHBOURS, COUNT_SOFT_FAULTS, WINDOW);
        return Stream.of(KswapdKeys.ALL, ZoneKeys.ALL, ofPolicies)
                .flatMap(List::stream)
                .toList();
    }

    @Override
    public Map<String, BiFunction<PoolSpec, PolicyView, Policy>> policies() {
        return Map.of(
                "adaptive", (_, view) -> new Adaptive(view),
                "clock", (_, view) -> new Clock(view, true),
                "clock-backoff", (_, view) -> new BackoffClock(view),
                "clock-cold", (_, view) -> new Clock(view, false),
                "enhanced-clock", (_, view) -> new DeferredWriteClock(view),
                "enhanced-clock-writeback", (_, view) -> new EarlyWriteClock(view),
                "fifo", (_, view) -> new Fifo(view),
                "mglru", (spec, view) -> new Mglru(view, mglru(spec.config())),
                "sampled-lru", (_, view) -> new SampledLru(view),
                "wsclock", (spec, view) -> new WsClock(view, spec.config().get(WINDOW, 0L)));
    }

    @Override
    public Map<String, Function<PoolSpec, Design>> reclaimers() {
        return Map.of("demand", Classics::demand, "kswapd", Classics::kswapd);
    }

    @Override
    public Map<String, BiFunction<PoolSpec, Memory, Store>> stores() {
        return Map.of(
                "file", (spec, memory) -> swapFile(spec, memory, FileAccess.DIRECT),
                "mapped", (spec, memory) -> swapFile(spec, memory, FileAccess.MAPPING),
                "memory", Classics::memoryStore);
    }

    static Watermarks watermarks(PoolSpec spec, int zoneFrames, int poolFrames) {
        return KswapdKeys.ofZone(spec.config(), zoneFrames, poolFrames, spec.frames(), spec.pageSize());
    }

    private static Design demand(PoolSpec spec) {
        return PlainDesign.of((zoneFrames, _) -> ReclaimPlan.of(new Demand(), 0, zoneFrames), spec.frames());
    }

    private static Design kswapd(PoolSpec spec) {
        ReclaimPlan.Maker maker = (zoneFrames, poolFrames) -> {
            Watermarks levels = watermarks(spec, zoneFrames, poolFrames);
            Map<String, Integer> byKey = Map.of(
                    KswapdKeys.MIN.name(), levels.min(),
                    KswapdKeys.LOW.name(), levels.low(),
                    KswapdKeys.HIGH.name(), levels.high());
            return ReclaimPlan.of(new Kswapd(levels, zoneFrames), levels.low(), zoneFrames)
                    .showing(byKey);
        };
        return PlainDesign.of(maker, spec.frames());
    }

    private static MglruSettings mglru(Config config) {
        MglruSettings usual = MglruSettings.DEFAULT;
        return new MglruSettings(
                config.get(SWAPPINESS, usual.swappiness()),
                config.get(WALK, usual.walk()),
                config.get(DEMOTE_NEIGHBOURS, usual.demoteNeighbours()),
                config.get(COUNT_SOFT_FAULTS, usual.countSoftFaults()));
    }

    private static Store memoryStore(PoolSpec spec, Memory memory) {
        return new MemoryStore(memory, spec.pageSize(), spec.swapSlots());
    }

    private static Store swapFile(PoolSpec spec, Memory memory, FileAccess access) {
        try {
            // With no slots nothing is ever written, so the folder need not be writable.
            return spec.swapSlots() == 0
                    ? memoryStore(spec, memory)
                    : FileStore.scratch(spec.swapDirectory(), spec.pageSize(), access);
        } catch (IOException failure) {
            throw Failures.cannot("create a swap file in " + spec.swapDirectory(), failure);
        }
    }
}
