package io.pagelab.bench.suite;

import io.pagelab.bench.cache.Cache;
import java.util.List;
import java.util.OptionalLong;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Faults per operation, and the share of them that reclaimed directly, from counters read between iterations. The
 * {@link Fixture} must be held around the trial.
 */
public final class FaultProfiler implements InternalProfiler {
    public static final String MISS_RATIO = "missRatio";
    public static final String DIRECT_SHARE = "directReclaimShare";

    private long faultsBefore;
    private long directBefore;

    @Override
    public String getDescription() {
        return "Page faults per operation";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        Cache cache = Fixture.current().cache();
        faultsBefore = cache.faults();
        directBefore = cache.directReclaims().orElse(0);
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        Cache cache = Fixture.current().cache();
        double faults = (double) (cache.faults() - faultsBefore);
        // All operations, not only the timed ones: threads also run, and fault, while they wait for each other.
        long operations = result.getMetadata().getAllOps();
        var missRatio = new ScalarResult(MISS_RATIO, faults / operations, "faults/op", AggregationPolicy.AVG);
        OptionalLong direct = cache.directReclaims();
        if (faults == 0 || direct.isEmpty()) {
            return List.of(missRatio);
        }
        double share = (double) (direct.getAsLong() - directBefore) / faults;
        return List.of(missRatio, new ScalarResult(DIRECT_SHARE, share, "reclaims/fault", AggregationPolicy.AVG));
    }
}
