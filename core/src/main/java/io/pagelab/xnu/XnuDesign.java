package io.pagelab.xnu;

import io.pagelab.compress.Compressor;
import io.pagelab.design.Design;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimParts;
import io.pagelab.evict.FaultRules;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Memory;
import io.pagelab.store.Swap;
import java.util.Map;

/** The {@code xnu} reclaimer: one bank, the compressor in front of swap, and {@link Pageout}. */
final class XnuDesign implements Design {
    private final PoolSpec spec;
    private final Thresholds thresholds;

    XnuDesign(PoolSpec spec) {
        if (!XnuFamily.NAME.equals(spec.policy())) {
            throw new IllegalArgumentException("the xnu reclaimer works on the queues of the xnu policy, so it cannot"
                    + " go with " + (spec.policy() == null ? "a policy given as code" : "the policy " + spec.policy()));
        }
        this.spec = spec;
        this.thresholds = Thresholds.of(spec.config(), spec.frames(), spec.processors());
    }

    @Override
    public int lowWatermark(Bank bank) {
        return thresholds.min();
    }

    @Override
    public Map<String, Integer> watermarks(Bank bank) {
        return Map.of(
                XnuKeys.RESERVED.name(),
                thresholds.reserved(),
                XnuKeys.MIN.name(),
                thresholds.min(),
                XnuKeys.TARGET.name(),
                thresholds.target());
    }

    @Override
    public Swap swap(Swap area, Frames frames, Memory memory) {
        return Compressor.isEnabled(spec) ? new Compressor(spec, area, frames, memory) : area;
    }

    @Override
    public FaultRules install(ReclaimParts pool) {
        var policy = (XnuPolicy)
                pool.eviction().policies().of(pool.eviction().frames().home());
        return new Pageout(pool, policy, thresholds, spec);
    }
}
