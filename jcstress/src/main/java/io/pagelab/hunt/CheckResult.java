package io.pagelab.hunt;

import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import io.pagelab.hunt.check.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What became of one check.
 *
 * @param reason why it did not pass, in one line; empty if it did
 * @param time from the start of its JVM to its end
 * @param outcome has a finding exactly if the check failed, hung or crashed
 */
public record CheckResult(String name, Status status, String reason, Duration time, Outcome outcome) {
    static final String NO_TIME = "no time was left";

    private static final Outcome NOTHING = new Outcome(0, List.of(), Map.of());

    static CheckResult of(String name, Duration time, Outcome outcome) {
        if (!outcome.findings().isEmpty()) {
            return new CheckResult(
                    name, Status.FAILED, outcome.findings().getFirst().invariant(), time, outcome);
        }
        return outcome.trials() > 0
                ? new CheckResult(name, Status.PASSED, "", time, outcome)
                : new CheckResult(name, Status.ERROR, "it ended without a trial", time, outcome);
    }

    static CheckResult found(String name, Status status, Duration time, Finding finding) {
        return new CheckResult(name, status, finding.invariant(), time, new Outcome(0, List.of(finding), Map.of()));
    }

    static CheckResult error(String name, Duration time, String reason) {
        return unjudged(name, Status.ERROR, time, reason);
    }

    static CheckResult notRun(String name, String reason) {
        return unjudged(name, Status.NOT_RUN, Duration.ZERO, reason);
    }

    static CheckResult unjudged(String name, Status status, Duration time, String reason) {
        return new CheckResult(name, status, reason, time, NOTHING);
    }

    public Method method() {
        return Method.ofCheck(name);
    }

    public List<Finding> findings() {
        return outcome.findings();
    }
}
