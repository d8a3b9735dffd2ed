package io.pagelab;

import io.pagelab.evict.PolicyView;
import io.pagelab.memory.Memory;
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
import io.pagelab.spi.Reclaimer;
import io.pagelab.spi.Store;
import io.pagelab.spi.Watermarks;
import io.pagelab.store.Failures;
import io.pagelab.store.FileStore;
import io.pagelab.store.MemoryStore;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The built-in policies, reclaimers and stores, by name. */
final class Catalog {
    static final List<String> POLICIES = List.of(
            "adaptive",
            "clock",
            "clock-cold",
            "enhanced-clock",
            "enhanced-clock-writeback",
            "fifo",
            "mglru",
            "sampled-lru",
            "wsclock");
    static final List<String> RECLAIMERS = List.of("demand", "kswapd");
    static final List<String> STORES = List.of("file", "memory");

    private Catalog() {}

    /** Returns {@code name} if it is one of {@code choices}. */
    static String require(String kind, String name, List<String> choices) {
        if (!choices.contains(name)) {
            throw unknown(kind, name, choices);
        }
        return name;
    }

    static Policy policy(String name, PolicyView view, MglruSettings mglru, long wsclockWindow) {
        return switch (name) {
            case "adaptive" -> new Adaptive(view);
            case "clock" -> new Clock(view, true);
            case "clock-cold" -> new Clock(view, false);
            case "enhanced-clock" -> new DeferredWriteClock(view);
            case "enhanced-clock-writeback" -> new EarlyWriteClock(view);
            case "fifo" -> new Fifo(view);
            case "mglru" -> new Mglru(view, mglru);
            case "sampled-lru" -> new SampledLru(view);
            case "wsclock" -> new WsClock(view, wsclockWindow);
            default -> throw unknown("policy", name, POLICIES);
        };
    }

    static Reclaimer reclaimer(String name, Watermarks watermarks, int frames) {
        return switch (name) {
            case "demand" -> new Demand();
            case "kswapd" -> new Kswapd(watermarks, frames);
            default -> throw unknown("reclaimer", name, RECLAIMERS);
        };
    }

    static Store swapStore(String name, Path folder, Memory memory, int pageSize, int slots) {
        try {
            return switch (name) {
                // With no slots nothing is ever written, so the folder need not be writable.
                case "file" -> slots == 0 ? new MemoryStore(memory, pageSize, 0) : FileStore.scratch(folder, pageSize);
                case "memory" -> new MemoryStore(memory, pageSize, slots);
                default -> throw unknown("store", name, STORES);
            };
        } catch (IOException failure) {
            throw Failures.cannot("create a swap file in " + folder, failure);
        }
    }

    private static IllegalArgumentException unknown(String kind, String name, List<String> choices) {
        return new IllegalArgumentException(
                "there is no " + kind + " named '" + name + "'; choose from " + String.join(", ", choices));
    }
}
