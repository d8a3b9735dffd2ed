package io.pagelab.tune;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Overload;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.tune.Objective;
import io.pagelab.replay.tune.Screening;
import io.pagelab.replay.tune.Space;
import io.pagelab.replay.tune.Trial;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * All that a tuning found.
 *
 * @param scenario the whole of it
 * @param liveDefaults one run for each round
 * @param overload of the store, in the live runs of the defaults
 * @param resumedRuns how many runs came from the journal
 */
public record Tuning(
        Space space,
        Scenario scenario,
        Objective objective,
        Screening screening,
        List<Contest> contests,
        List<Outcome> liveDefaults,
        Optional<Overload> overload,
        Duration spent,
        int resumedRuns) {
    public Optional<Contest> winner() {
        return Contest.leader(contests.stream().filter(Contest::isConfirmed).toList());
    }

    /** The finalist that more time might confirm. */
    public Optional<Contest> hopeful() {
        return Contest.leader(contests.stream()
                .filter(contest -> contest.isInTheRunning() && contest.change().slowdown() < -Contest.THRESHOLD)
                .toList());
    }

    /** The winner, or else the defaults. */
    public Trial chosen() {
        return winner().map(Contest::finalist).orElse(screening.defaults());
    }

    /** The mean live run of the defaults, on the same stretches as {@link #after}. */
    public Outcome before() {
        return winner().map(Contest::meanOfDefaults).orElseGet(() -> Means.of(liveDefaults));
    }

    public Outcome after() {
        return winner().map(Contest::meanOfFinalist).orElseGet(this::before);
    }
}
