package io.pagelab.gate;

import io.pagelab.gate.fork.ForkFailure;
import io.pagelab.gate.fork.Pace;
import io.pagelab.gate.fork.Pair;
import io.pagelab.gate.fork.Role;
import io.pagelab.lockstep.Messages.Row;
import io.pagelab.lockstep.Messages.RunFork;
import io.pagelab.report.sequential.Evidence;
import io.pagelab.report.verdict.RowKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pairs of one row that both sides have. For one thread. */
final class RowRun {
    /** A pair this many times as long as the one before it has more likely hung than met a slow machine. */
    private static final int STALL = 4;

    /** The pace adapts after each of the first few pairs. It never depends on which side was faster. */
    private static final int ADAPTING_PAIRS = 3;

    private final RowKey key;
    private final Row baseline;
    private final Row candidate;
    private final Evidence evidence;
    private final boolean adapts;
    private final List<Pair> pairs = new ArrayList<>();
    private Pace pace;
    private @Nullable ForkFailure failure;
    private boolean stalled;

    RowRun(RowKey key, Suite suite, Evidence evidence, @Nullable Pace fixedPace) {
        this.key = key;
        this.baseline = Objects.requireNonNull(suite.baseline().get(key));
        this.candidate = Objects.requireNonNull(suite.candidate().get(key));
        this.evidence = evidence;
        this.adapts = fixedPace == null;
        this.pace = Objects.requireNonNullElse(fixedPace, Pace.DEFAULT);
    }

    RowKey key() {
        return key;
    }

    Evidence evidence() {
        return evidence;
    }

    List<Pair> pairs() {
        return Collections.unmodifiableList(pairs);
    }

    Pace pace() {
        return pace;
    }

    Optional<ForkFailure> failure() {
        return Optional.ofNullable(failure);
    }

    /** Both sides score in the baseline's unit. */
    RunFork order(Role role, Pace at, List<String> flags, List<String> profilers) {
        Row row = role == Role.BASELINE ? baseline : candidate;
        return new RunFork(row, baseline.unit, at.warmups(), at.iterations(), at.iterationTime(), flags, profilers);
    }

    void add(Pair pair) {
        pairs.add(pair);
        evidence.add(pair.logRatio());
        if (adapts && pairs.size() <= ADAPTING_PAIRS) {
            pace = pace.after(pair);
        }
    }

    void fail(ForkFailure cause) {
        failure = cause;
    }

    /** The time ran out when a pair had run for this long. */
    void abandon(Duration running) {
        stalled = !pairs.isEmpty() && running.compareTo(pairTime().multipliedBy(STALL)) > 0;
    }

    boolean isStalled() {
        return stalled;
    }

    /** What the next pair will likely take; zero before the first. */
    Duration pairTime() {
        return pairs.isEmpty() ? Duration.ZERO : pairs.getLast().took();
    }
}
