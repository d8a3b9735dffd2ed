package io.pagelab.report.sequential;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** How a suite's time is shared out. */
public final class Rota {
    private static final Duration BUDGET_PER_ROW = Duration.ofMinutes(2);
    private static final Duration LEAST_BUDGET = Duration.ofMinutes(3);

    /** A row that looks regressed gets this many times the pairs of the others, until it is cleared or convicted. */
    private static final double SUSPECTS_SHARE = 4;

    private Rota() {}

    public static Duration defaultBudget(int rows) {
        Duration budget = BUDGET_PER_ROW.multipliedBy(rows);
        return budget.compareTo(LEAST_BUDGET) < 0 ? LEAST_BUDGET : budget;
    }

    /** Which of the rows that still want a pair gets the next: the one furthest behind its share. */
    public static <R> Optional<R> next(List<R> openRows, Function<R, Evidence> evidenceOf) {
        R next = null;
        double least = Double.POSITIVE_INFINITY;
        for (R row : openRows) {
            Evidence evidence = evidenceOf.apply(row);
            double had = evidence.pairs() / (evidence.isSuspect() ? SUSPECTS_SHARE : 1);
            if (had < least) {
                least = had;
                next = row;
            }
        }
        return Optional.ofNullable(next);
    }
}
