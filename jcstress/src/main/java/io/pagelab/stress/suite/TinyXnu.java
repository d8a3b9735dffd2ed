package io.pagelab.stress.suite;

import io.pagelab.config.Config;
import io.pagelab.design.Design;
import io.pagelab.design.Family;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.xnu.XnuFamily;
import java.nio.file.Path;
import java.util.Objects;

/** A {@link TinyPool} of three frames under XNU's pageout, whose scan starts when the last of them is taken. */
final class TinyXnu {
    static final int FRAMES = 3;

    private static final String NAME = "xnu";
    private static final Family FAMILY = new XnuFamily();
    private static final Config CONFIG = ConfigFile.NONE
            .with("compressor.codec", "none")
            .with("xnu.waitLimit", "10s")
            .with("xnu.readAhead", "0")
            .of(FAMILY.keys());
    private static final PoolSpec SPEC =
            new PoolSpec(CONFIG, FRAMES, TinyPool.PAGE_SIZE, NAME, Path.of(""), 1, 1, null);

    private TinyXnu() {}

    static TinyPool stepped() {
        return with(design());
    }

    /** Faults wait as they do in a live pool, for a scan that has no thread and so never comes. */
    static TinyPool withWaitersThatBlock() {
        Design design = design();
        return with(new Design() {
            @Override
            public int lowWatermark(Bank bank) {
                return design.lowWatermark(bank);
            }

            @Override
            public FaultRules install(ReclaimParts pool) {
                return design.install(new ReclaimParts(
                        pool.memory(),
                        pool.eviction(),
                        pool.evictors(),
                        pool.workers(),
                        pool.collector(),
                        pool.daemons(),
                        pool.declareOutOfMemory(),
                        pool.clock(),
                        false,
                        pool.stallLimit()));
            }
        });
    }

    private static Design design() {
        return Objects.requireNonNull(FAMILY.reclaimers().get(NAME)).apply(SPEC);
    }

    private static TinyPool with(Design design) {
        var policy = Objects.requireNonNull(FAMILY.policies().get(NAME));
        return TinyPool.withDesign(FRAMES, view -> policy.apply(SPEC, view), design);
    }
}
