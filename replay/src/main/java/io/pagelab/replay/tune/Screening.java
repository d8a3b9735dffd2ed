package io.pagelab.replay.tune;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.work.Workers;
import java.time.Duration;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * What virtual time says about a space.
 *
 * @param scenario on which every trial ran
 * @param searched how many settings the search tried. The other trials served the survey and the finalists.
 * @param cutShort whether time ran out first
 */
public record Screening(
        Scenario scenario,
        Trial defaults,
        List<Trial> trials,
        int searched,
        boolean cutShort,
        Survey survey,
        List<Trial> finalists) {
    private static final double SEARCH_SHARE = 0.65;
    private static final double SURVEY_SHARE = 0.92;

    /**
     * Searches on as much of {@code part} as the time allows.
     *
     * @param progress is told the share that is done
     * @throws BadInputException if the pool refuses its defaults, or runs out of memory with them
     */
    public static Screening of(
            Space space,
            Scenario part,
            Objective objective,
            long seed,
            Duration time,
            Journal journal,
            Workers workers,
            DoubleConsumer progress) {
        Duration start = journal.spent();
        DoubleSupplier used = () -> (double) journal.spent().minus(start).toNanos() / time.toNanos();
        Scenario scenario = Pilot.shorten(space, part, time, journal);
        double expected = Search.allowance(space) + Survey.EVALUATIONS;
        var done = new AtomicInteger();
        Runnable afterEach = () -> progress.accept(Math.max(used.getAsDouble(), done.incrementAndGet() / expected));
        var trials = new Trials(space, new VirtualRuns(space, scenario, journal, workers, afterEach));
        Trial defaults = trials.of(space.defaults()).orElseThrow(Pilot::outOfMemory);
        new Search(trials, objective, seed, () -> used.getAsDouble() / SEARCH_SHARE).run();
        int searched = trials.count();
        boolean searchWasCut = used.getAsDouble() >= SEARCH_SHARE;
        BooleanSupplier hasTime = () -> used.getAsDouble() < SURVEY_SHARE;
        Trial centre = Finalists.plain(trials.best(objective), trials, objective, hasTime);
        Survey survey = Survey.around(centre, trials, objective.aim(), hasTime);
        boolean cutShort = searchWasCut || !hasTime.getAsBoolean();
        List<Trial> finalists = Finalists.of(trials, objective, () -> used.getAsDouble() < 1);
        return new Screening(scenario, defaults, trials.all(), searched, cutShort, survey, finalists);
    }

    /** The trials that no other matches in cost, faults and memory held free, and beats in one. By their faults. */
    public List<Trial> front(Aim aim) {
        return trials.stream()
                .filter(trial -> trials.stream().noneMatch(other -> dominates(other.outcome(), trial.outcome(), aim)))
                .sorted(Comparator.comparingLong(trial -> trial.outcome().faults()))
                .toList();
    }

    /** Of the trials that meet the goal, the one with the fewest faults, be they within the limit or not. */
    public Optional<Trial> cheapestThatMeets(Aim aim, double goal) {
        return trials.stream()
                .filter(trial -> aim.meets(trial.outcome(), goal))
                .min(Comparator.comparingLong(trial -> trial.outcome().faults()));
    }

    private static boolean dominates(Outcome one, Outcome other, Aim aim) {
        IntSummaryStatistics order = IntStream.of(
                        Long.compare(aim.cost(one), aim.cost(other)),
                        Long.compare(one.faults(), other.faults()),
                        Double.compare(one.meanFreeFrames(), other.meanFreeFrames()))
                .summaryStatistics();
        return order.getMax() <= 0 && order.getMin() < 0;
    }
}
