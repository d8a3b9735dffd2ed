package io.pagelab.xnu;

import io.pagelab.compress.Compressor;
import io.pagelab.config.Key;
import io.pagelab.config.Units;
import io.pagelab.design.Design;
import io.pagelab.design.Family;
import io.pagelab.design.PoolSpec;
import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/** XNU's pageout scan. */
public final class XnuFamily implements Family {
    static final String NAME = "xnu";

    @Override
    public List<Key<?>> keys() {
        return Stream.concat(XnuKeys.ALL.stream(), Compressor.KEYS.stream()).toList();
    }

    @Override
    public Map<String, BiFunction<PoolSpec, PolicyView, Policy>> policies() {
        return Map.of(NAME, (spec, view) -> new XnuPolicy(view, new QueueTuning(spec.config())));
    }

    @Override
    public Map<String, Function<PoolSpec, Design>> reclaimers() {
        return Map.of(NAME, XnuDesign::new);
    }

    /** The levels, batch sizes and interval that such a pool's scan has, defaults included, as a file would give them. */
    public static Map<String, String> tunables(PoolSpec spec) {
        Thresholds levels = Thresholds.of(spec.config(), spec.frames(), spec.processors());
        var scan = new ScanTuning(spec, false);
        return Map.of(
                XnuKeys.RESERVED.name(), String.valueOf(levels.reserved()),
                XnuKeys.MIN.name(), String.valueOf(levels.min()),
                XnuKeys.TARGET.name(), String.valueOf(levels.target()),
                XnuKeys.BATCH.name(), String.valueOf(scan.batch),
                XnuKeys.COMPRESSOR_QUEUE.name(), String.valueOf(scan.compressorQueue / scan.compressorThreads),
                XnuKeys.EXTERNAL_QUEUE.name(), String.valueOf(scan.externalQueue),
                XnuKeys.FLOW_WAIT.name(), Units.text(scan.flowWait));
    }
}
