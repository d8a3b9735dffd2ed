package io.pagelab.correlate;

import io.pagelab.error.PoolException;
import io.pagelab.latency.LiveRun;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.tune.Draws;
import io.pagelab.replay.tune.Setting;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.virtual.VirtualRun;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * Draws settings from the space that tuning searches, and runs each. Live runs disturb each other, so call one at a time.
 *
 * @param settings how many to draw
 * @param time for how long the operations of each run fall due
 */
public record Correlator(int settings, Duration time, long seed) {
    private static final int FEWEST_SETTINGS = 5;
    private static final int MOST_SETTINGS = 1000;
    private static final Duration LONGEST_TIME = Duration.ofMinutes(1);
    private static final Duration PREPARATION = Duration.ofMillis(300);

    /** Of the whole, as a guess for the progress. */
    private static final double VIRTUAL_SHARE = 0.1;

    public Correlator {
        if (settings < FEWEST_SETTINGS || settings > MOST_SETTINGS) {
            throw new BadInputException(
                    "--settings must be from " + FEWEST_SETTINGS + " to " + MOST_SETTINGS + ", not " + settings);
        }
        if (!time.isPositive() || time.compareTo(LONGEST_TIME) > 0) {
            throw new BadInputException("--time must be above zero and at most 1min");
        }
    }

    /** About how long {@link #run} takes. */
    public Duration estimate() {
        return time.plus(PREPARATION).multipliedBy(2L * settings);
    }

    /** Throws as a {@link LiveRun} does. {@code progress} is told what is being done, and the share that is done. */
    public Correlation run(Space space, Scenario whole, ObjDoubleConsumer<String> progress) {
        Scenario scenario = whole.first(time);
        List<Setting> drawn = Draws.from(space, settings, seed);
        List<ConfigFile> pools = drawn.stream().map(space::config).toList();
        var random = new SplittableRandom(seed).split();
        double liveShare = (1 - VIRTUAL_SHARE) / 2;

        // First, so that the JIT has done with them before anything is timed.
        List<Outcome> virtual = pass(
                pools,
                random,
                pool -> virtual(scenario, pool),
                done -> progress.accept("in virtual time", done * VIRTUAL_SHARE));
        LiveRun.rehearse(scenario, pools.getFirst());
        Function<ConfigFile, Outcome> live =
                pool -> LiveRun.run(scenario, pool, (_, _) -> {}).outcome();
        List<Outcome> first =
                pass(pools, random, live, done -> progress.accept("live", VIRTUAL_SHARE + done * liveShare));
        List<Outcome> second =
                pass(pools, random, live, done -> progress.accept("live again", 1 - (1 - done) * liveShare));

        List<Correlation.Sample> samples = IntStream.range(0, drawn.size())
                .mapToObj(i -> new Correlation.Sample(drawn.get(i), virtual.get(i), first.get(i), second.get(i)))
                .toList();
        return new Correlation(space.reclaimer(), space.policy(), scenario, samples);
    }

    /**
     * Returns the results in the order of the inputs. They are made in a shuffled one, so that a drift of the machine
     * cannot pass for repeatability.
     */
    static <T, R> List<R> pass(List<T> inputs, SplittableRandom random, Function<T, R> run, DoubleConsumer progress) {
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, inputs.size()).boxed().toList());
        Collections.shuffle(order, random);
        List<R> results = new ArrayList<>();
        for (int index : order) {
            results.add(run.apply(inputs.get(index)));
            progress.accept((double) results.size() / order.size());
        }
        return IntStream.range(0, inputs.size())
                .mapToObj(index -> results.get(order.indexOf(index)))
                .toList();
    }

    private static Outcome virtual(Scenario scenario, ConfigFile pool) {
        try {
            return VirtualRun.of(scenario, pool);
        } catch (IllegalArgumentException refused) {
            throw new BadInputException(String.valueOf(refused.getMessage()), refused);
        } catch (PoolException | CancellationException failure) {
            throw new RunFailedException(failure);
        }
    }
}
