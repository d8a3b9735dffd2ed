package io.pagelab.stress;

import io.pagelab.stress.Verdict.Status;
import java.util.List;
import java.util.Optional;

/**
 * A verdict for every selected test. Jackson writes this record as stress.json.
 *
 * @param failed counts errors too, so that the three counts add up and 0 means that nothing went wrong
 */
public record StressResult(int formatVersion, String mode, int passed, int failed, int skipped, List<Verdict> tests) {
    private static final int FORMAT_VERSION = 1;
    private static final long FEW_SAMPLES = 10_000;

    static StressResult of(String mode, List<Verdict> tests) {
        int passed = withStatus(tests, Status.PASSED).size();
        int skipped = withStatus(tests, Status.SKIPPED).size();
        return new StressResult(FORMAT_VERSION, mode, passed, tests.size() - passed - skipped, skipped, tests);
    }

    /** Whether the run has a finding. */
    public boolean sawForbiddenOutcome() {
        return !withStatus(tests, Status.FAILED).isEmpty();
    }

    /** Why the run itself failed, in one line, if a test ended in an error or none ran. */
    public Optional<String> runFailure() {
        if (skipped == tests.size()) {
            return Optional.of("no stress test ran: " + firstReason(tests));
        }
        List<Verdict> errors = withStatus(tests, Status.ERROR);
        return errors.isEmpty()
                ? Optional.empty()
                : Optional.of(
                        errors.size() + " of " + tests.size() + " stress tests did not finish: " + firstReason(errors));
    }

    /** A line for the user if tests passed on so few samples that the actors may seldom have met. */
    public Optional<String> caution() {
        long thin = withStatus(tests, Status.PASSED).stream()
                .filter(test -> test.samples() < FEW_SAMPLES)
                .count();
        return thin == 0
                ? Optional.empty()
                : Optional.of(thin + " of " + tests.size() + " stress tests passed on fewer than " + FEW_SAMPLES
                        + " samples, which proves little; use an idle machine or a longer mode");
    }

    private static String firstReason(List<Verdict> tests) {
        return tests.getFirst().name() + " " + tests.getFirst().reason();
    }

    private static List<Verdict> withStatus(List<Verdict> tests, Status status) {
        return tests.stream().filter(test -> test.status() == status).toList();
    }
}
