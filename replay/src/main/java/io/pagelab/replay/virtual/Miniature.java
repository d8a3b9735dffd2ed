package io.pagelab.replay.virtual;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.config.KswapdKeys;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.model.Simulation;
import java.util.Collections;
import java.util.Set;

/** Sets up a pool with a scenario's frames but tiny pages, and restates every setting that goes by bytes. */
final class Miniature {
    /** Large enough that the compressor's records pack as they do in real pages. */
    private static final int COMPRESSIBLE_PAGE_SIZE = 256;

    private static final Set<String> KEYS_OF_PAGE_SIZES = Set.of("cachelib.classes", "cachelib.sizeThresholdPolicy");
    private static final String KSWAPD = "kswapd";
    private static final String VERIFY = "compressor.verify";

    private Miniature() {}

    static PoolBuilder of(Scenario scenario, ConfigFile settings) {
        String reclaimer = settings.find(PoolKeys.RECLAIMER).orElse(KSWAPD);
        int pageSize = Math.min(scenario.pageSize(), smallestPageSize(reclaimer, settings));
        // Otherwise a codec that is not the library's own would be checked, which takes time.
        PoolBuilder builder = settings.applyTo(PagePool.builder().set(VERIFY, "false"));
        scenario.size(builder).pageSize(pageSize).set("maxMemory", "0"); // Nothing resizes a model.
        settings.find(PoolKeys.SWAP_LIMIT)
                .ifPresent(bytes -> builder.swapLimit(bytes / scenario.pageSize() * pageSize));
        if (reclaimer.equals(KSWAPD)) {
            builder.watermarks(
                    KswapdKeys.watermarks(settings.of(KswapdKeys.ALL), scenario.frames(), scenario.pageSize()));
        }
        return builder;
    }

    private static int smallestPageSize(String reclaimer, ConfigFile settings) {
        if (reclaimer.equals("cachelib") && !Collections.disjoint(settings.keys(), KEYS_OF_PAGE_SIZES)) {
            return Integer.MAX_VALUE;
        }
        return reclaimer.equals("xnu") ? COMPRESSIBLE_PAGE_SIZE : Simulation.PAGE_SIZE;
    }
}
