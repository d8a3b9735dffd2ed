package io.pagelab.bench;

import io.pagelab.bench.cache.CacheSettings;
import io.pagelab.bench.cache.CaffeineImplementation;
import io.pagelab.bench.cache.MmapImplementation;
import io.pagelab.bench.cache.PagelabImplementation;
import io.pagelab.bench.cache.RawImplementation;
import io.pagelab.bench.suite.Keys;
import io.pagelab.bench.suite.PageAccess;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.plugin.Plugins;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a request leaves open. */
enum Preset {
    DETAILED,
    OVERVIEW;

    static final List<Integer> RESIDENT_SHARES = List.of(100, 50, 10);
    static final int WARMUPS = 3;
    static final int ITERATIONS = 5;

    private static final Duration BUDGET = Duration.ofSeconds(290);
    private static final int MOST_FORKS = 5;

    List<String> benchmarks() {
        return this == DETAILED ? PageAccess.BENCHMARKS : List.of("read", "write", "mixed", "scan");
    }

    List<String> implementations() {
        Stream<String> always = Stream.of(PagelabImplementation.NAME, "muninn", RawImplementation.NAME);
        Stream<String> others = Stream.of(MmapImplementation.NAME, CaffeineImplementation.NAME);
        return (this == DETAILED ? Stream.concat(always, others) : always).toList();
    }

    int mostPages() {
        return this == DETAILED ? Keys.MOST_PAGES : Keys.MOST_PAGES_OF_SMALL_SET;
    }

    /** Whoever names a plugin means to see it measured. */
    List<String> policies() {
        Stream<String> builtIn = this == DETAILED
                ? Stream.of(PoolKeys.DEFAULT_POLICY)
                : Stream.of(PoolKeys.DEFAULT_POLICY, "adaptive", "mglru").distinct();
        return Stream.concat(builtIn, Plugins.policies().stream()).toList();
    }

    /** No policy runs while every page fits, so the overview measures that once and has more time for the rest. */
    List<String> policiesAt(int residentShare, List<String> policies) {
        return this == OVERVIEW && residentShare == CacheSettings.ALL_RESIDENT ? policies.subList(0, 1) : policies;
    }

    /** Powers of two up to twice the cores. The overview keeps only one thread, one a core and two a core. */
    List<Integer> threads(int cores) {
        IntStream belowCores = IntStream.iterate(1, count -> count < cores, count -> count * 2);
        return IntStream.concat(this == DETAILED ? belowCores : IntStream.of(1), IntStream.of(cores, 2 * cores))
                .distinct()
                .boxed()
                .toList();
    }

    /** The longest that lets one round end within the budget. */
    Duration iterationTime(UnaryOperator<Duration> roundAtIterationTime) {
        return IntStream.iterate(this == DETAILED ? 400 : 250, millis -> millis > 100, millis -> millis - 10)
                .mapToObj(Duration::ofMillis)
                .filter(time -> roundAtIterationTime.apply(time).compareTo(BUDGET) <= 0)
                .findFirst()
                .orElse(Duration.ofMillis(100));
    }

    /** As many as the budget has time for. */
    int forks(Duration oneRound) {
        return this == DETAILED ? Math.clamp(BUDGET.dividedBy(oneRound), 1, MOST_FORKS) : 1;
    }
}
