package io.pagelab.latency;

import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.StoreProfile;
import java.time.Duration;

/**
 * Plays the start of a scenario fast, on one new pool after another, until the JIT has little left to do. Waiting would
 * not help, since the JIT drops from its queue what is no longer running; and code that was compiled in the middle of
 * one run is thrown away at the start of the next, which it has never seen.
 */
final class Rehearsal {
    private static final int MOST_IN_A_ROUND = 20_000;
    private static final Arrivals PACE = new Arrivals.Bursts(100_000, Duration.ofMillis(5), Duration.ofMillis(10));

    /** Just slow enough to take every path of a short wait. */
    private static final StoreProfile STORE = new StoreProfile(4000, 4000, 1L << 34, false);

    /** The JIT must have been nearly idle for so many operations on end. */
    private static final int QUIET_OPERATIONS = 40_000;

    private static final double QUIET_SHARE = 0.1;

    /** The limit is this many times the scenario's length, taken as a second at most. */
    private static final int LONGEST_FACTOR = 8;

    private Rehearsal() {}

    /** For a run of that length. The round that is under way by then is finished. */
    static Duration limitFor(Duration length) {
        return Duration.ofNanos(LONGEST_FACTOR
                * Math.min(length.toNanos(), Duration.ofSeconds(1).toNanos()));
    }

    static void run(Scenario real, ConfigFile settings) {
        StoreProfile store = real.store().measured() ? real.store() : STORE;
        Scenario fast = Scenario.of(real.excerpt(), PACE, real.frames(), real.pageSize(), real.threads(), store)
                .first(Math.min(real.operations(), MOST_IN_A_ROUND))
                .withFileShare((double) real.filePages() / real.pages());
        long end = System.nanoTime()
                + limitFor(Duration.ofNanos(real.lengthNanos())).toNanos();
        long quiet = 0;
        do {
            JvmWork before = JvmWork.soFar();
            long start = System.nanoTime();
            LiveResult round =
                    new LiveRun(fast, settings, same -> same, Duration.ZERO, Duration.ofMillis(100)).run((_, _) -> {});
            double compiling = JvmWork.soFar().since(before).compilingMillis() * 1e6 / (System.nanoTime() - start);
            quiet = compiling < QUIET_SHARE ? quiet + round.outcome().operations() : 0;
        } while (quiet < QUIET_OPERATIONS && System.nanoTime() - end < 0);
    }
}
