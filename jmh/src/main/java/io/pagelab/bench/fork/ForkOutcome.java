package io.pagelab.bench.fork;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.BenchmarkResult;

/**
 * What a fork left behind.
 *
 * @param byThreads the rows that finished and passed their check
 * @param failure why the fork ended badly; null if it did not
 * @param log all that the fork printed
 */
public record ForkOutcome(
        Map<Integer, BenchmarkResult> byThreads, @Nullable String failure, String log) {}
