package io.pagelab.tune;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Overload;
import io.pagelab.replay.load.RunFailedException;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.Journal;
import io.pagelab.replay.tune.Objective;
import io.pagelab.replay.tune.Setting;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.tune.Trial;
import io.pagelab.report.sequential.Looks;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleConsumer;

/**
 * Runs the finalists against the defaults in rounds, each on the next stretch of the trace and in an order drawn by lot.
 * All take part in the first rounds, and then only the one that leads. For one thread.
 */
final class LivePairs {
    private static final int ROUNDS_FOR_ALL = 4;

    /** A verdict can come sooner, but the faults are then counted on too little of the trace. */
    private static final int FEWEST_PAIRS_TO_WIN = 9;

    private final Space space;
    private final Aim aim;
    private final Journal journal;
    private final Runner runner;
    private final Random lots;
    private final List<Contest> contests;
    private final List<Outcome> defaults = new ArrayList<>();
    private final List<Overload> overloads = new ArrayList<>();

    LivePairs(Space space, List<Trial> finalists, Objective objective, long seed, Journal journal, Runner runner) {
        this.space = space;
        this.aim = objective.aim();
        this.journal = journal;
        this.runner = runner;
        this.lots = new Random(seed);
        var looks = new Looks(Math.max(1, finalists.size()));
        this.contests = finalists.stream()
                .map(finalist -> new Contest(finalist, objective, looks))
                .toList();
    }

    /** Runs one round whatever the time, and then as many as are needed and fit. */
    void run(Stretches stretches, Duration time, DoubleConsumer progress) {
        Duration start = journal.spent();
        int runs = 0;
        List<Contest> entrants = contests;
        while (true) {
            round(stretches.next(), entrants);
            runs += 1 + entrants.size();
            Duration spent = journal.spent().minus(start);
            progress.accept(Math.min(1, (double) spent.toNanos() / time.toNanos()));
            entrants = nextEntrants();
            Duration afterNext = spent.plus(spent.dividedBy(runs).multipliedBy(1L + entrants.size()));
            if ((entrants.isEmpty() && defaults.size() >= ROUNDS_FOR_ALL) || afterNext.compareTo(time) > 0) {
                return;
            }
        }
    }

    List<Contest> contests() {
        return contests;
    }

    List<Outcome> defaults() {
        return defaults;
    }

    /** That of a typical round, if the store could not carry the defaults in most of them. */
    Optional<Overload> overload() {
        overloads.sort(Comparator.comparingDouble(Overload::mostRate));
        return 2 * overloads.size() > defaults.size()
                ? Optional.of(overloads.get(overloads.size() / 2))
                : Optional.empty();
    }

    private List<Contest> nextEntrants() {
        if (defaults.size() < ROUNDS_FOR_ALL) {
            return contests.stream().filter(contest -> !contest.brokeDown()).toList();
        }
        if (defaults.stream().allMatch(run -> aim.cost(run) < Contest.negligible(aim, run))) {
            return List.of();
        }
        return Contest.leader(contests.stream().filter(Contest::isInTheRunning).toList())
                .filter(leader -> !leader.isSettled() || leader.pairs().size() < FEWEST_PAIRS_TO_WIN)
                .stream()
                .toList();
    }

    private void round(Scenario stretch, List<Contest> entrants) {
        List<Setting> order = new ArrayList<>(List.of(space.defaults()));
        entrants.forEach(contest -> order.add(contest.finalist().setting()));
        Collections.shuffle(order, lots);
        Map<Setting, Outcome> outcomes = new HashMap<>();
        for (Setting setting : order) {
            String name = "live " + defaults.size() + " " + stretch.operations() + " " + setting.text();
            journal.run(name, () -> runner.run(stretch, space.config(setting)))
                    .ifPresent(outcome -> outcomes.put(setting, outcome));
        }
        Outcome usual = outcomes.get(space.defaults());
        if (usual == null) {
            throw new RunFailedException("the live pool ran out of memory with its defaults");
        }
        defaults.add(usual);
        Overload.of(stretch, usual).ifPresent(overloads::add);
        for (Contest contest : entrants) {
            Outcome outcome = outcomes.get(contest.finalist().setting());
            // A run that is cut off has fewer faults and stalls to show. That can only count against a finalist if it
            // is the defaults'.
            if (outcome == null || outcome.operations() < stretch.operations()) {
                contest.breakDown();
            } else {
                contest.add(new Contest.Pair(usual, outcome));
            }
        }
    }
}
