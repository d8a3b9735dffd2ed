package io.pagelab.hunt.torture;

import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.check.ThreadDump;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.remote.LocalRedis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** Plays one round after another, until the time is up or an invariant breaks. */
record Torture(Focus focus) implements Check {
    private static final int SAMPLES_PER_RUN = 12;
    private static final Duration SHORTEST_SAMPLE_PERIOD = Duration.ofSeconds(1);
    private static final Duration LONGEST_SAMPLE_PERIOD = Duration.ofSeconds(30);
    private static final Duration CLEAN_UP_WAIT = Duration.ofSeconds(1);

    @Override
    public String name() {
        return Method.TORTURE.check(Tally.label(focus));
    }

    @Override
    public Outcome run(Effort effort) throws IOException, InterruptedException {
        boolean wantsRedis =
                effort.options().getOrDefault("store", Stores.REDIS).equals(Stores.REDIS);
        try (LocalRedis redis = wantsRedis ? startRedis() : null) {
            return run(effort, redis, wantsRedis && redis == null);
        }
    }

    Outcome run(Effort effort, @Nullable LocalRedis redis, boolean lacksRedis)
            throws IOException, InterruptedException {
        var options = new Options(effort.options(), !lacksRedis);
        var tally = new Tally();
        var growth = new Growth(effort.scratch(), EnumSet.allOf(Resource.class));
        Duration period = Collections.min(List.of(
                LONGEST_SAMPLE_PERIOD,
                Collections.max(List.of(SHORTEST_SAMPLE_PERIOD, effort.limit().dividedBy(SAMPLES_PER_RUN)))));
        long start = System.nanoTime();
        long sampledAt = start;
        int rounds = 0;
        Optional<Finding> finding;
        do {
            int number = options.round().orElse(rounds);
            Plan plan = Planner.draw(focus, effort.seed(), number, options);
            if (redis != null && plan.store().equals(Stores.REDIS)) {
                plan = plan.with("redis.url", redis.url());
            }
            plan.countIn(tally);
            finding = play(plan, effort, options, number, tally);
            rounds++;
            if (finding.isEmpty() && since(sampledAt).compareTo(period) >= 0) {
                finding = sample(growth, effort);
                sampledAt = System.nanoTime();
            }
        } while (finding.isEmpty() && since(start).compareTo(effort.limit()) < 0);

        Map<String, String> figures = tally.figures();
        if (lacksRedis) {
            figures.put("left out", "the redis store, since there is no redis-server on the PATH");
        }
        figures.putAll(growth.figures());
        return new Outcome(rounds, finding.stream().toList(), figures);
    }

    private static @Nullable LocalRedis startRedis() {
        try {
            return LocalRedis.start();
        } catch (BadInputException notInstalled) {
            return null;
        }
    }

    private static Optional<Finding> play(Plan plan, Effort effort, Options options, int number, Tally tally)
            throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory(effort.scratch(), "round-");
        var round = new Round(plan, tally, folder);
        try (var deaths = new Deaths(round.signals())) {
            Thread.Builder threads = Thread.ofPlatform().group(deaths).daemon();
            boolean ended = new Watchdog(options.patience())
                    .await(threads.name("director").start(round), round.signals());
            Throwable failure = round.signals().failure();
            if (ended && failure == null) {
                PathUtils.deleteDirectory(folder);
                return Optional.empty();
            }
            if (failure != null && !round.hasOpened()) {
                throw new IOException("cannot open a pool with " + plan.describe() + ": " + failure, failure);
            }
            Violation violation = failure == null ? round.hang(options.patience()) : asViolation(failure);
            String detail = failure == null ? ThreadDump.take() : Finding.traceOf(violation);
            threads.name("clean-up").start(round::abandon).join(CLEAN_UP_WAIT);
            return Optional.of(finding(violation, plan.describe(), detail, effort.seed(), options.forRound(number)));
        }
    }

    /** No one round is to blame for growth, so it takes the whole run to see it again. */
    private static Optional<Finding> sample(Growth growth, Effort effort) throws IOException {
        try {
            growth.sample();
            return Optional.empty();
        } catch (Violation grown) {
            return Optional.of(finding(grown, growth.figures(), "", effort.seed(), effort.options()));
        }
    }

    private static Violation asViolation(Throwable failure) throws IOException {
        if (failure instanceof IOException || failure instanceof LinkageError) {
            throw new IOException("the torture run could not go on: " + failure, failure);
        }
        return failure instanceof Violation violation
                ? violation
                : new Violation(Invariant.CAUSES, "a call threw " + failure, null, failure);
    }

    private static Finding finding(
            Violation violation, Map<String, String> settings, String detail, long seed, Map<String, String> options) {
        String message = String.valueOf(violation.getMessage());
        return new Finding(violation.invariant().text(), message, settings, violation.events(), detail, seed, options);
    }

    private static Duration since(long nanos) {
        return Duration.ofNanos(System.nanoTime() - nanos);
    }
}
