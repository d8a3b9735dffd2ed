package io.pagelab.report.trend;

import io.pagelab.report.trend.Trend.Knot;
import io.pagelab.report.trend.Trend.Point;
import io.pagelab.report.trend.Trend.Shift;
import io.pagelab.report.verdict.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/** A trend held against a threshold, where higher is worse. */
public final class Course {
    private final Trend trend;
    private final List<Knot> knots;
    private final DoubleUnaryOperator threshold;

    /** Takes the threshold as the least rise that matters, for each height that it starts from. */
    public Course(Trend trend, DoubleUnaryOperator threshold) {
        this.trend = trend;
        this.knots = trend.knots();
        this.threshold = threshold;
    }

    public Trend trend() {
        return trend;
    }

    /** The steps that reach the threshold, and between them the slopes and lesser steps that add up to it. */
    public List<Shift> changes() {
        List<Shift> changes = new ArrayList<>();
        int start = 0;
        for (int next = 2; next < knots.size(); next += 2) {
            Shift step = trend.shift(knots.get(next - 1), knots.get(next));
            if (matters(step)) {
                addCreeps(knots.subList(start, next), changes);
                changes.add(step);
                start = next;
            }
        }
        addCreeps(knots.subList(start, knots.size()), changes);
        return changes;
    }

    /** The surest rise that matters from an earlier height to the present one. A gain that was lost again counts. */
    public Optional<Shift> regression() {
        return knots.reversed().stream()
                .map(this::untilNow)
                .filter(this::isRegression)
                .max(Comparator.comparingDouble(shift -> shift.rise() - shift.margin()));
    }

    /** Whether this change went up, and nothing has made up for it since. */
    public boolean stands(Shift change) {
        return change.rise() > 0
                && knots.subList(change.to().index(), knots.size()).stream()
                        .allMatch(later -> isRegression(trend.shift(change.from(), later)));
    }

    /** From the best earlier height if that is a regression, and else from the start. */
    public Shift overall() {
        return regression().orElseGet(() -> untilNow(knots.getFirst()));
    }

    /** How far the newest point lies from the trend, if by the threshold and too recently to tell from an outlier. */
    public Optional<Double> unconfirmed() {
        Knot now = knots.getLast();
        return trend.outliers().reversed().stream()
                .filter(point -> point.x() > now.x())
                .findFirst()
                .map(Point::y)
                .filter(y -> reaches(now.y(), y))
                .map(y -> y - now.y());
    }

    public Verdict verdict() {
        if (regression().isPresent()) {
            return Verdict.REGRESSED;
        }
        double now = knots.getLast().y();
        if (unconfirmed().orElse(0.0) > 0
                || knots.stream().anyMatch(knot -> knot.y() < now && reaches(knot.y(), now))) {
            return Verdict.INCONCLUSIVE;
        }
        if (matters(overall())) {
            return Verdict.IMPROVED;
        }
        return reaches(now, now + trend.resolution()) ? Verdict.INCONCLUSIVE : Verdict.UNCHANGED;
    }

    /** Follows each move from its lowest or highest knot for as long as it goes on, through lesser moves back. */
    private void addCreeps(List<Knot> stretch, List<Shift> changes) {
        Knot lowest = stretch.getFirst();
        Knot highest = lowest;
        Shift open = null;
        for (Knot knot : stretch) {
            if (open != null && (knot.y() - open.to().y()) * open.rise() > 0) {
                open = trend.shift(open.from(), knot);
                changes.set(changes.size() - 1, open);
                lowest = knot;
                highest = knot;
                continue;
            }
            lowest = knot.y() <= lowest.y() ? knot : lowest;
            highest = knot.y() >= highest.y() ? knot : highest;
            for (Shift move : List.of(trend.shift(lowest, knot), trend.shift(highest, knot))) {
                if (matters(move) && (open == null || move.rise() * open.rise() < 0)) {
                    open = move;
                    changes.add(move);
                    lowest = knot;
                    highest = knot;
                    break;
                }
            }
        }
    }

    private Shift untilNow(Knot knot) {
        return trend.shift(knot, knots.getLast());
    }

    private boolean isRegression(Shift shift) {
        return shift.rise() > 0 && matters(shift);
    }

    private boolean matters(Shift shift) {
        return shift.isSure() && reaches(shift.from().y(), shift.to().y());
    }

    private boolean reaches(double one, double other) {
        return Math.abs(one - other) >= threshold.applyAsDouble(Math.min(one, other));
    }
}
