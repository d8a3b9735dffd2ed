package io.pagelab.replay.tune;

import io.pagelab.config.Key;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Spans;
import java.util.Locale;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** What the tuner makes as good as it can. */
public enum Aim {
    STALL("stall time", Outcome::stallNanos),
    P99("p99", Outcome::p99Nanos),
    /** An open loop finishes when it is due to, so this goes by the time that the threads were busy. */
    THROUGHPUT("busy time", Outcome::busyNanos);

    private final String costName;

    @SuppressWarnings("ImmutableEnumChecker") // An accessor has no state.
    private final ToLongFunction<Outcome> cost;

    Aim(String costName, ToLongFunction<Outcome> cost) {
        this.costName = costName;
        this.cost = cost;
    }

    public static Aim named(String word) {
        return Stream.of(values())
                .filter(aim -> aim.word().equals(word))
                .findFirst()
                .orElseThrow(() -> BadInputException.unknown(
                        "aim", word, Stream.of(values()).map(Aim::word).toList()));
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String costName() {
        return costName;
    }

    /** In nanoseconds. Less is better, among runs of the same operations. */
    public long cost(Outcome outcome) {
        return cost.applyAsLong(outcome);
    }

    /** What a goal is set in: nanoseconds of stall a second, nanoseconds, or operations a second. */
    public double figure(Outcome outcome) {
        return switch (this) {
            case STALL -> outcome.stallNanos() * 1e9 / Math.max(1, outcome.elapsedNanos());
            case P99 -> (double) outcome.p99Nanos();
            case THROUGHPUT -> outcome.throughput();
        };
    }

    /** A goal as a user writes it, as a {@link #figure}. Throws {@link BadInputException} if it is none. */
    public double parse(String goal) {
        try {
            return this == THROUGHPUT
                    ? Key.count("the goal, in operations a second,").parse(goal).doubleValue()
                    : (double) Key.duration("the goal").parse(goal).toNanos();
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e.getMessage() + ", not " + UserText.quote(goal), e);
        }
    }

    public boolean meets(Outcome outcome, double goal) {
        return this == THROUGHPUT ? figure(outcome) >= goal : figure(outcome) <= goal;
    }

    /** A {@link #figure} for a sentence. */
    public String spell(double figure) {
        return switch (this) {
            case STALL -> Spans.text(Math.round(figure)) + " of stalls a second";
            case P99 -> "a p99 of " + Spans.text(Math.round(figure));
            case THROUGHPUT -> String.format(Locale.ROOT, "%,.0f operations a second", figure);
        };
    }
}
