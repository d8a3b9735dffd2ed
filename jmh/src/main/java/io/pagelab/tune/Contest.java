package io.pagelab.tune;

import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.tune.Aim;
import io.pagelab.replay.tune.Objective;
import io.pagelab.replay.tune.Trial;
import io.pagelab.report.sequential.Evidence;
import io.pagelab.report.sequential.Looks;
import io.pagelab.report.verdict.Interval;
import io.pagelab.report.verdict.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** One finalist's live runs, each paired with a run of the defaults on the same operations. For one thread. */
public final class Contest {
    /** The least gain that counts. */
    public static final double THRESHOLD = 0.05;

    /** Stalls for less than this share of a run are as good as none. It gives no stall at all a logarithm. */
    private static final double NEGLIGIBLE_SHARE = 1e-5;

    public record Pair(Outcome defaults, Outcome finalist) {}

    private final Trial finalist;
    private final Objective objective;
    private final Evidence evidence;
    private final List<Pair> pairs = new ArrayList<>();
    private boolean brokeDown;

    Contest(Trial finalist, Objective objective, Looks looks) {
        this.finalist = finalist;
        this.objective = objective;
        this.evidence = new Evidence(looks, THRESHOLD);
    }

    /** In nanoseconds of cost. */
    static double negligible(Aim aim, Outcome run) {
        return aim == Aim.STALL ? Math.max(1, NEGLIGIBLE_SHARE * run.elapsedNanos()) : 1;
    }

    void add(Pair pair) {
        Aim aim = objective.aim();
        double least = negligible(aim, pair.defaults());
        evidence.add(Math.log((aim.cost(pair.finalist()) + least) / (aim.cost(pair.defaults()) + least)));
        pairs.add(pair);
    }

    void breakDown() {
        brokeDown = true;
    }

    /** With its outcome in virtual time. */
    public Trial finalist() {
        return finalist;
    }

    public List<Pair> pairs() {
        return List.copyOf(pairs);
    }

    /** Whether a run of it ran out of memory, or fell so far behind that it was cut off. */
    public boolean brokeDown() {
        return brokeDown;
    }

    public Verdict verdict() {
        return brokeDown ? Verdict.MISSING : evidence.verdict();
    }

    /** Of the aim's cost, against the defaults. Needs a pair, as do the means. */
    public Interval change() {
        return evidence.interval();
    }

    public Outcome meanOfDefaults() {
        return Means.of(pairs.stream().map(Pair::defaults).toList());
    }

    public Outcome meanOfFinalist() {
        return Means.of(pairs.stream().map(Pair::finalist).toList());
    }

    public boolean keepsToTheFaultLimit() {
        return objective.allows(
                pairs.stream().mapToLong(pair -> pair.finalist().faults()).sum(),
                pairs.stream().mapToLong(pair -> pair.defaults().faults()).sum());
    }

    /** The verdict leaves out the worst pairs, so it overlooks a finalist that stalls seldom but for very long. */
    public boolean costsLessInAll() {
        Aim aim = objective.aim();
        return pairs.stream()
                        .mapToLong(pair -> aim.cost(pair.finalist()) - aim.cost(pair.defaults()))
                        .sum()
                < 0;
    }

    public boolean isConfirmed() {
        return verdict() == Verdict.IMPROVED && costsLessInAll() && keepsToTheFaultLimit();
    }

    /** Whether it has won, or still may. */
    public boolean isInTheRunning() {
        return !brokeDown && keepsToTheFaultLimit() && (isConfirmed() || !isSettled());
    }

    /** How many more pairs like these would give a verdict. Needs a pair. */
    public OptionalInt pairsToSettle() {
        return evidence.pairsToSettle();
    }

    boolean isSettled() {
        return evidence.isSettled();
    }

    /** The one that gains most, or of those that gain about as much, the one that holds least memory free. */
    static Optional<Contest> leader(List<Contest> contests) {
        double best = contests.stream()
                .mapToDouble(contest -> 1 + contest.change().slowdown())
                .min()
                .orElse(0);
        return contests.stream()
                .filter(contest -> 1 + contest.change().slowdown() <= best * (1 + THRESHOLD))
                .min(Comparator.comparingDouble(
                        contest -> contest.finalist.outcome().meanFreeFrames()));
    }
}
