package io.pagelab.replay.tune;

import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.work.Workers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;

/**
 * The search beside an exhaustive grid over the same space, both in virtual time. The search may step between the grid's
 * points, and so can beat it.
 *
 * @param points of the grid
 * @param searched how many settings the search tried
 */
public record GridCheck(
        Scenario scenario, Aim aim, Trial defaults, int points, Trial gridBest, int searched, Trial searchBest) {
    /** Takes the stretch that a {@link Screening} of this {@code time} would, and then as long as it needs. */
    public static GridCheck of(
            Space space,
            Scenario part,
            Objective objective,
            long seed,
            Duration time,
            Journal journal,
            Workers workers,
            DoubleConsumer progress) {
        Scenario scenario = Pilot.shorten(space, part, time, journal);
        List<Setting> points = space.grid();
        double expected = Search.allowance(space) + points.size();
        var done = new AtomicInteger();
        Runnable afterEach = () -> progress.accept(done.incrementAndGet() / expected);
        var runs = new VirtualRuns(space, scenario, journal, workers, afterEach);
        var search = new Trials(space, runs);
        Trial defaults = search.of(space.defaults()).orElseThrow(Pilot::outOfMemory);
        new Search(search, objective, seed, () -> 0).run();
        var grid = new Trials(space, runs);
        points.forEach(point -> grid.of(point, points.stream()));
        return new GridCheck(
                scenario,
                objective.aim(),
                defaults,
                points.size(),
                grid.best(objective),
                search.count(),
                search.best(objective));
    }

    /** How much more the search's best costs than the grid's: 0.05 is 5 %. Infinite if only the grid found no cost. */
    public double gap() {
        long found = aim.cost(searchBest.outcome());
        long best = aim.cost(gridBest.outcome());
        return found == best ? 0 : (double) found / best - 1;
    }
}
