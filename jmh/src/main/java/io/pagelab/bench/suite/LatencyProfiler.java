package io.pagelab.bench.suite;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/** Reports the {@link #PERCENTILES} of each iteration of {@link OpenLoop}, in nanoseconds. Any thread may call it. */
public final class LatencyProfiler implements InternalProfiler {
    public static final List<String> PERCENTILES = List.of("50", "99", "99.9");

    static final long LONGEST_NANOS = TimeUnit.HOURS.toNanos(1);

    private static final int SIGNIFICANT_DIGITS = 2;

    /** Of the threads that have ended this iteration. */
    private static final Histogram ENDED = newHistogram();

    public static String label(String percentile) {
        return "latency.p" + percentile;
    }

    static Histogram newHistogram() {
        return new Histogram(LONGEST_NANOS, SIGNIFICANT_DIGITS);
    }

    static void add(Histogram ofThread) {
        synchronized (ENDED) {
            ENDED.add(ofThread);
        }
    }

    static ScalarResult measured(String percentile) {
        double nanos = (double) ENDED.getValueAtPercentile(Double.parseDouble(percentile));
        return new ScalarResult(label(percentile), nanos, "ns", AggregationPolicy.AVG);
    }

    @Override
    public String getDescription() {
        return "Latency from when an operation was due";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        synchronized (ENDED) {
            ENDED.reset();
        }
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        synchronized (ENDED) {
            return ENDED.getTotalCount() == 0
                    ? List.of()
                    : PERCENTILES.stream().map(LatencyProfiler::measured).toList();
        }
    }
}
