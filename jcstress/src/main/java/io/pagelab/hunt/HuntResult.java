package io.pagelab.hunt;

import io.pagelab.hunt.check.Finding;
import io.pagelab.hunt.check.Method;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a hunt found, and what became of every selected check. Jackson writes this record as hunt.json. The four counts
 * of checks add up.
 *
 * @param stopped whether it was ended from outside
 * @param violations the number of findings
 * @param failed counts the checks that hung or crashed too
 */
public record HuntResult(
        int formatVersion,
        long seed,
        double seconds,
        boolean stopped,
        int violations,
        int passed,
        int failed,
        int errors,
        int notRun,
        List<Violation> findings,
        List<Row> checks) {
    private static final int FORMAT_VERSION = 1;

    /** A {@link Finding}, with its check and the command that runs it again. */
    public record Violation(
            String check,
            String invariant,
            String message,
            Map<String, String> settings,
            List<String> events,
            String detail,
            String command) {}

    /** A {@link CheckResult} without its findings. */
    public record Row(
            String name,
            Method method,
            Status status,
            String reason,
            long trials,
            double seconds,
            Map<String, String> figures) {}

    static HuntResult of(long seed, Duration time, boolean stopped, List<CheckResult> results, Rerun rerun) {
        List<Violation> findings =
                results.stream().flatMap(result -> violations(result, rerun)).toList();
        List<Row> rows = results.stream().map(HuntResult::row).toList();
        int passed = withStatus(rows, Status.PASSED).size();
        int errors = withStatus(rows, Status.ERROR).size();
        int notRun = withStatus(rows, Status.NOT_RUN).size();
        int failed = rows.size() - passed - errors - notRun;
        return new HuntResult(
                FORMAT_VERSION,
                seed,
                seconds(time),
                stopped,
                findings.size(),
                passed,
                failed,
                errors,
                notRun,
                findings,
                rows);
    }

    /** Why the run itself failed, in one line. */
    public Optional<String> runFailure() {
        if (checks.isEmpty()) {
            return Optional.of("no check ran, because none is selected; see pagelab hunt --list");
        }
        if (errors > 0) {
            return Optional.of(errors + " of " + checks.size() + " checks gave no verdict; "
                    + firstReason(withStatus(checks, Status.ERROR)));
        }
        if (stopped) {
            return Optional.of("stopped after " + (passed + failed) + " of " + checks.size() + " checks");
        }
        return notRun == checks.size() ? Optional.of("no check ran; " + firstReason(checks)) : Optional.empty();
    }

    private static Stream<Violation> violations(CheckResult result, Rerun rerun) {
        return result.findings().stream()
                .map(finding -> new Violation(
                        result.name(),
                        finding.invariant(),
                        finding.message(),
                        finding.settings(),
                        finding.events(),
                        finding.detail(),
                        rerun.commandFor(result.name(), finding)));
    }

    private static Row row(CheckResult result) {
        return new Row(
                result.name(),
                result.method(),
                result.status(),
                result.reason(),
                result.outcome().trials(),
                seconds(result.time()),
                result.outcome().figures());
    }

    private static double seconds(Duration time) {
        return time.toMillis() / 1000.0;
    }

    private static String firstReason(List<Row> rows) {
        return rows.getFirst().name() + ": " + rows.getFirst().reason();
    }

    private static List<Row> withStatus(List<Row> rows, Status status) {
        return rows.stream().filter(row -> row.status() == status).toList();
    }
}
