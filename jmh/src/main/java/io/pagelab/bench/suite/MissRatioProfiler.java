package io.pagelab.bench.suite;

import java.util.List;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Faults per operation, from counters read between iterations. The {@link Fixture} must be held around the trial. */
public final class MissRatioProfiler implements InternalProfiler {
    public static final String LABEL = "missRatio";

    private long faultsBefore;

    @Override
    public String getDescription() {
        return "Page faults per operation";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        faultsBefore = Fixture.current().cache().faults();
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        double faults = (double) (Fixture.current().cache().faults() - faultsBefore);
        // All operations, not only the timed ones: threads also run, and fault, while they wait for each other.
        long operations = result.getMetadata().getAllOps();
        return List.of(new ScalarResult(LABEL, faults / operations, "faults/op", AggregationPolicy.AVG));
    }
}
