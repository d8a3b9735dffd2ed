package io.pagelab.hunt;

import io.pagelab.hunt.check.Method;
import java.time.Duration;
import java.util.List;

/** The selected checks of one method, in the order of their turns. */
record Demand(Method method, List<String> checks) {
    Pace pace() {
        return Pace.of(method);
    }

    /** To run each check once. */
    Duration need() {
        return pace().usual().multipliedBy(checks.size());
    }

    static Duration needOf(List<Demand> demands) {
        return demands.stream().map(Demand::need).reduce(Duration.ZERO, Duration::plus);
    }

    /**
     * What the first of {@code demands} may spend of {@code time}. If that is too little for all, they get equal parts,
     * but none more than it needs. If it is more, they get equal parts of the surplus.
     */
    static Duration shareOfFirst(List<Demand> demands, Duration time) {
        Duration need = demands.getFirst().need();
        Duration surplus = time.minus(needOf(demands));
        if (!surplus.isNegative()) {
            return need.plus(surplus.dividedBy(demands.size()));
        }
        Duration left = time;
        int sharers = demands.size();
        for (Duration smallest : demands.stream().map(Demand::need).sorted().toList()) {
            if (smallest.compareTo(left.dividedBy(sharers)) > 0) {
                break;
            }
            left = left.minus(smallest);
            sharers--;
        }
        Duration level = left.dividedBy(sharers);
        return need.compareTo(level) < 0 ? need : level;
    }
}
