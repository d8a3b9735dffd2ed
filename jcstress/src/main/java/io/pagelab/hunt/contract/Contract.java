package io.pagelab.hunt.contract;

import io.pagelab.hunt.check.BadOption;
import io.pagelab.hunt.check.Check;
import io.pagelab.hunt.check.Effort;
import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import io.pagelab.hunt.check.ThreadDump;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * Holds one policy or store to each clause of its contract, until one fails. That takes a second or two, and part of a
 * contract proves little, so it pays no heed to the time limit.
 *
 * @param patience a clause that takes no step for this long has hung
 */
record Contract<S>(String title, S subject, boolean builtIn, List<Clause<S>> clauses, Duration patience)
        implements Check {
    private static final String CLAUSE = "clause";
    private static final Duration TICK = Duration.ofMillis(100);

    @Override
    public String name() {
        return Method.CONTRACT.check(title);
    }

    @Override
    public Outcome run(Effort effort) throws IOException, InterruptedException {
        Map<String, String> figures = new LinkedHashMap<>();
        long trials = 0;
        for (Clause<S> clause : chosen(effort.options())) {
            trials++;
            var trial = new Trial(effort.seed(), Files.createTempDirectory(effort.scratch(), "clause"), builtIn);
            Optional<Finding> finding = test(clause, trial, effort);
            if (finding.isPresent()) {
                return new Outcome(trials, List.of(finding.get()), figures);
            }
            trial.caution().ifPresent(caution -> figures.putIfAbsent(Outcome.CAUTION, caution));
        }
        return new Outcome(trials, List.of(), figures);
    }

    private Optional<Finding> test(Clause<S> clause, Trial trial, Effort effort)
            throws IOException, InterruptedException {
        var test = new FutureTask<>(() -> {
            clause.test().run(subject, trial);
            return trial;
        });
        if (!ends(Thread.ofPlatform().name(clause.name()).daemon().start(test), trial)) {
            String message = "no call returned for " + patience.toSeconds() + " s";
            return Optional.of(finding("every call returns", message, ThreadDump.take(), clause, trial, effort));
        }
        return failureOf(test)
                .map(failure -> finding(clause.promise(), describe(failure), trace(failure), clause, trial, effort));
    }

    private List<Clause<S>> chosen(Map<String, String> options) {
        String wanted = options.get(CLAUSE);
        List<Clause<S>> chosen = clauses.stream()
                .filter(clause -> wanted == null || clause.name().equals(wanted))
                .toList();
        if (chosen.isEmpty() || !Set.of(CLAUSE).containsAll(options.keySet())) {
            throw new BadOption("its only option is " + CLAUSE + ", one of "
                    + String.join(", ", clauses.stream().map(Clause::name).toList()));
        }
        return chosen;
    }

    /** Counts ticks, so that time in which the whole JVM stood still is not held against the subject. */
    private boolean ends(Thread thread, Trial trial) throws InterruptedException {
        long steps = -1;
        long idleTicks = 0;
        while (!thread.join(TICK)) {
            long now = trial.steps();
            idleTicks = now == steps ? idleTicks + 1 : 0;
            steps = now;
            if (idleTicks >= patience.dividedBy(TICK)) {
                return false;
            }
        }
        return true;
    }

    private static Optional<Throwable> failureOf(FutureTask<?> test) throws InterruptedException {
        try {
            test.get();
            return Optional.empty();
        } catch (ExecutionException e) {
            return Optional.of(Objects.requireNonNullElse(e.getCause(), e));
        }
    }

    private static Finding finding(
            String invariant, String message, String detail, Clause<?> clause, Trial trial, Effort effort) {
        return new Finding(
                invariant,
                message,
                trial.settings(),
                trial.events(),
                detail,
                effort.seed(),
                Map.of(CLAUSE, clause.name()));
    }

    private static String describe(Throwable failure) {
        return failure instanceof Trial.Breach ? String.valueOf(failure.getMessage()) : "a call threw " + failure;
    }

    /** Where the test noticed a breach is of no use to the reader. */
    private static String trace(Throwable failure) {
        return failure instanceof Trial.Breach ? "" : Finding.traceOf(failure);
    }
}
