package io.pagelab.bench.fork;

import io.pagelab.bench.cache.Tuning;
import io.pagelab.bench.suite.Benchmarks;
import io.pagelab.bench.suite.Variant;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The rows that share one JVM. They differ only in their threads, so they run the same code on the same cache and the
 * JIT has to warm up once. Anything else would leave one row's profile in another's code.
 *
 * @param threads one row for each count, in the order in which they run
 * @param rates for {@link OpenLoop}, the operations a second at each count of threads, one thread included
 * @param profilers for each count of threads that is to be profiled, the value of JMH's {@code -prof}
 */
public record ForkJob(
        String benchmark,
        Variant variant,
        List<Integer> threads,
        Timing timing,
        Map<Integer, Long> rates,
        Map<Integer, String> profilers)
        implements Serializable {
    private static final Duration START_UP = Duration.ofMillis(1200);
    private static final Duration FILLING_A_PAGE = Duration.ofNanos(20_000);
    private static final Duration BETWEEN_ROWS = Duration.ofMillis(150);

    public ForkJob(String benchmark, Variant variant, List<Integer> threads, Timing timing) {
        this(benchmark, variant, threads, timing, Map.of(), Map.of());
    }

    public boolean isMicro() {
        return Benchmarks.MICRO.contains(benchmark);
    }

    /** Such as "read, pagelab clock, 10 % resident", or with "clock/lpet" under that reclaimer. */
    public String description() {
        if (isMicro()) {
            return benchmark;
        }
        String policy = variant.policy().equals(Variant.NONE) ? "" : " " + variant.policy();
        Tuning tuning = variant.tuning();
        String reclaimer = tuning.hasDefaultReclaimer() ? "" : "/" + tuning.reclaimer();
        return benchmark + ", " + variant.impl() + policy + reclaimer + ", " + variant.resident() + " % resident";
    }

    /** After this, the fork counts as hung. */
    public Duration timeLimit(int pages) {
        return estimatedDuration(pages).multipliedBy(5).plusMinutes(1);
    }

    public Duration estimatedDuration(int pages) {
        return START_UP.plus(FILLING_A_PAGE.multipliedBy(isMicro() ? 0 : pages))
                .plus(timing.priming().total())
                .plus(timing.total().plus(BETWEEN_ROWS).multipliedBy(threads.size()));
    }
}
