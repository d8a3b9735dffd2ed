package io.pagelab.stress;

import io.pagelab.stress.Verdict.Expectation;
import io.pagelab.stress.Verdict.Outcome;
import io.pagelab.stress.Verdict.Status;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.infra.TestInfo;
import org.openjdk.jcstress.infra.collectors.TestResult;
import org.openjdk.jcstress.infra.grading.GradingResult;
import org.openjdk.jcstress.infra.grading.TestGrading;

/** Adds up the forks of one test, and holds them against those that were planned. One thread at a time may use it. */
final class Tally {
    private static final String UNFINISHED = "never ran";
    private static final Pattern CUT_SHORT = Pattern.compile(UNFINISHED + "( in \\d+ of its \\d+ JVMs)?");

    private final TestInfo test;
    private final long planned;
    private final Job job;
    private final TestResult sum = new TestResult(org.openjdk.jcstress.infra.Status.NORMAL);
    private int forks;
    private @Nullable String firstError;

    Tally(TestInfo test, long planned, Job job) {
        this.test = test;
        this.planned = planned;
        this.job = job;
    }

    /** Only the parent can tell why the host did not get to the end. */
    static Verdict explainIfUnfinished(Verdict test, String cause) {
        String reason = test.reason().startsWith(UNFINISHED) ? test.reason() + ": " + cause : test.reason();
        return new Verdict(test.name(), test.description(), test.status(), reason, test.samples(), test.outcomes());
    }

    /** For a run that was meant to stop early: a test stands on the forks that it had, and is skipped if it had none. */
    static Verdict acceptIfCutShort(Verdict test) {
        if (!CUT_SHORT.matcher(test.reason()).matches()) {
            return test;
        }
        Status status = test.samples() > 0 ? Status.PASSED : Status.SKIPPED;
        return new Verdict(test.name(), test.description(), status, "", test.samples(), test.outcomes());
    }

    void add(TestResult fork) {
        forks++;
        sum.setConfig(fork.getConfig());
        sum.addState(fork.getCounter());
        if (firstError == null) {
            firstError = errorIn(fork);
        }
    }

    Verdict verdict() {
        List<Outcome> outcomes = forks == 0
                ? List.of()
                : TestGrading.grade(sum).gradingResults.values().stream()
                        .map(Tally::outcome)
                        .toList();
        Optional<Outcome> violation =
                outcomes.stream().filter(Outcome::violates).findFirst();
        if (violation.isPresent()) {
            return verdict(
                    Status.FAILED,
                    "saw \"" + violation.get().id() + "\": " + violation.get().description(),
                    outcomes);
        }
        if (firstError != null) {
            return verdict(Status.ERROR, firstError, outcomes);
        }
        if (test.threads() > job.cpus()) {
            return verdict(
                    Status.SKIPPED,
                    "needs " + test.threads() + " CPUs, and this process may use " + job.cpus(),
                    outcomes);
        }
        if (forks == 0 || forks < planned) {
            String share = forks == 0 ? "" : " in " + (planned - forks) + " of its " + planned + " JVMs";
            return verdict(Status.ERROR, UNFINISHED + share, outcomes);
        }
        return verdict(Status.PASSED, "", outcomes);
    }

    private Verdict verdict(Status status, String reason, List<Outcome> outcomes) {
        return new Verdict(
                Suite.shortName(test.name()), test.description(), status, reason, sum.getTotalCount(), outcomes);
    }

    private @Nullable String errorIn(TestResult fork) {
        return switch (fork.status()) {
            case NORMAL -> fork.getTotalCount() == 0 ? "took no samples" : null;
            case TIMEOUT_ERROR -> "timed out: an actor did not return";
            case API_MISMATCH, CHECK_TEST_ERROR, TEST_ERROR -> "threw " + exceptionIn(fork.getMessages());
            case VM_ERROR ->
                fork.getVmOut().stream().anyMatch(line -> line.contains("VM self-destructed"))
                        ? "timed out: its JVM was still running after "
                                + job.mode().forkLimit().toSeconds() + " s"
                        : "crashed its JVM: " + crashIn(fork);
        };
    }

    /** The messages are JCStress's heading and then a stack trace, of which this keeps the top. */
    private static String exceptionIn(List<String> messages) {
        return String.join(
                " ", messages.stream().skip(1).limit(2).map(String::strip).toList());
    }

    /** The exit code, and the head of the JVM's crash report or else its first complaint. */
    private static String crashIn(TestResult fork) {
        Stream<String> report =
                fork.getVmOut().stream().filter(line -> line.startsWith("#  ")).map(line -> line.substring(1));
        Stream<String> detail = Stream.concat(report, fork.getVmErr().stream()).limit(1);
        return String.join(
                "; ",
                Stream.concat(fork.getMessages().stream().limit(1), detail)
                        .map(String::strip)
                        .toList());
    }

    private static Outcome outcome(GradingResult graded) {
        Expectation expectation = switch (graded.expect) {
            case ACCEPTABLE -> Expectation.ACCEPTABLE;
            case ACCEPTABLE_INTERESTING -> Expectation.INTERESTING;
            case FORBIDDEN -> Expectation.FORBIDDEN;
            case UNKNOWN -> Expectation.UNKNOWN;
        };
        return new Outcome(graded.id, expectation, graded.count, graded.description);
    }
}
