package io.pagelab.bench.fork;

import io.pagelab.bench.cache.Tuning;
import io.pagelab.bench.suite.Variant;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;

/**
 * The rows that share one JVM. They differ only in their threads, so they run the same code on the same cache and the
 * JIT has to warm up once. Anything else would leave one row's profile in another's code.
 *
 * @param threads one row for each count, ascending
 */
public record ForkJob(String benchmark, Variant variant, List<Integer> threads, Timing timing) implements Serializable {
    private static final Duration START_UP = Duration.ofMillis(1200);
    private static final Duration FILLING_A_PAGE = Duration.ofNanos(20_000);
    private static final Duration BETWEEN_ROWS = Duration.ofMillis(150);

    /** Such as "read, pagelab clock, 10 % resident", or with "clock/lpet" under that reclaimer. */
    public String description() {
        String policy = variant.policy().equals(Variant.NONE) ? "" : " " + variant.policy();
        Tuning tuning = variant.tuning();
        String reclaimer = tuning.hasDefaultReclaimer() ? "" : "/" + tuning.reclaimer();
        return benchmark + ", " + variant.impl() + policy + reclaimer + ", " + variant.resident() + " % resident";
    }

    public Duration estimatedDuration(int pages) {
        return START_UP.plus(FILLING_A_PAGE.multipliedBy(pages))
                .plus(timing.priming().total())
                .plus(timing.total().plus(BETWEEN_ROWS).multipliedBy(threads.size()));
    }
}
