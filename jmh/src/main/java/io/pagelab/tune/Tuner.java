package io.pagelab.tune;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.tune.GridCheck;
import io.pagelab.replay.tune.Inputs;
import io.pagelab.replay.tune.Journal;
import io.pagelab.replay.tune.Objective;
import io.pagelab.replay.tune.Screening;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.work.Workers;
import java.time.Duration;
import java.util.function.DoubleConsumer;

/** Screens on the first half of a scenario, and confirms on the second. For one thread. */
public final class Tuner {
    private static final int FEWEST_OPERATIONS = 200;
    private static final int SCREENING_PERCENT = 40;

    /** The rest is for what the journal does not time, such as reading the trace and writing the report. */
    private static final int RUNNING_PERCENT = 95;

    /** The budget over the length of a live run. It leaves room for about twenty pairs. */
    private static final int RUNS_PER_BUDGET = 100;

    /** Warming up the JIT takes some seconds, which a smaller budget needs for its pairs. */
    private static final Duration LEAST_BUDGET_TO_REHEARSE = Duration.ofSeconds(20);

    private final Space space;
    private final Scenario scenario;
    private final Objective objective;
    private final long seed;
    private final Duration budget;
    private final Journal journal;

    /** Throws {@link BadInputException} if the scenario is too short, or the journal has other inputs. */
    public Tuner(Space space, Scenario scenario, Objective objective, long seed, Duration budget, Journal journal) {
        if (scenario.operations() < FEWEST_OPERATIONS) {
            throw new BadInputException(scenario.excerpt().name() + " is too short to tune on: its warm-up leaves "
                    + scenario.operations() + " accesses, and it takes " + FEWEST_OPERATIONS);
        }
        Inputs.bind(journal, space, scenario, objective, seed);
        this.space = space;
        this.scenario = scenario;
        this.objective = objective;
        this.seed = seed;
        this.budget = budget;
        this.journal = journal;
    }

    /** The most that screening takes. The live runs get what it leaves of the budget. */
    public Duration screeningTime() {
        return percentOfBudget(SCREENING_PERCENT);
    }

    public Screening screen(Workers workers, DoubleConsumer progress) {
        return Screening.of(space, firstPart(), objective, seed, screeningTime(), journal, workers, progress);
    }

    public GridCheck checkAgainstGrid(Workers workers, DoubleConsumer progress) {
        return GridCheck.of(space, firstPart(), objective, seed, screeningTime(), journal, workers, progress);
    }

    public Tuning confirm(Screening screening, DoubleConsumer progress) {
        return confirm(screening, new Runner.Live(budget.compareTo(LEAST_BUDGET_TO_REHEARSE) >= 0), progress);
    }

    Tuning confirm(Screening screening, Runner runner, DoubleConsumer progress) {
        var pairs = new LivePairs(space, screening.finalists(), objective, seed, journal, runner);
        var stretches = new Stretches(scenario.after(scenario.operations() / 2), runLength(screening));
        Duration left = percentOfBudget(RUNNING_PERCENT).minus(journal.spent());
        pairs.run(stretches, Duration.ofNanos(Math.max(1, left.toNanos())), progress);
        return new Tuning(
                space,
                scenario,
                objective,
                screening,
                pairs.contests(),
                pairs.defaults(),
                pairs.overload(),
                journal.spent(),
                journal.resumedRuns());
    }

    private Duration percentOfBudget(int percent) {
        return budget.multipliedBy(percent).dividedBy(100);
    }

    private Scenario firstPart() {
        return scenario.first(scenario.operations() / 2);
    }

    /** Shorter by as much as the model falls behind, and journaled, because a tuning may resume with another budget. */
    private Duration runLength(Screening screening) {
        double pace = (screening.scenario().lengthNanos() + 1.0)
                / (screening.defaults().outcome().elapsedNanos() + 1.0);
        long nanos = (long) (Math.min(1, pace) * budget.toNanos() / RUNS_PER_BUDGET);
        return Duration.ofNanos(Long.parseLong(journal.remember("length of a live run", () -> String.valueOf(nanos))));
    }
}
