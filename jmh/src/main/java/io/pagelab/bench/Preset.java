package io.pagelab.bench;

import io.pagelab.bench.cache.CacheSettings;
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

    /** Whoever names a plugin means to see it measured. */
    List<String> policies() {
        Stream<String> builtIn = this == DETAILED ? Stream.of("clock") : Stream.of("clock", "adaptive", "mglru");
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

    /** The overview takes the longest that lets one round end within the budget. */
    Duration iterationTime(UnaryOperator<Duration> roundAtIterationTime) {
        if (this == DETAILED) {
            return Duration.ofMillis(400);
        }
        return IntStream.iterate(250, millis -> millis > 100, millis -> millis - 10)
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
