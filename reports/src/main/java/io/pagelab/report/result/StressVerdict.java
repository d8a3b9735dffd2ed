package io.pagelab.report.result;

import java.util.List;

/**
 * One test of stress.json.
 *
 * @param reason why it was skipped or what broke it; empty otherwise
 */
public record StressVerdict(
        String name, String description, Status status, String reason, long samples, List<Outcome> outcomes) {
    private static final int FORMAT_VERSION = 1;

    /** In the order in which a reader should meet them. */
    public enum Status {
        FAILED,
        ERROR,
        SKIPPED,
        PASSED
    }

    public enum Expectation {
        FORBIDDEN,
        UNKNOWN,
        INTERESTING,
        ACCEPTABLE
    }

    public record Outcome(String id, Expectation expect, long count, String description) {
        /** An outcome that the test does not list is as bad as one that it forbids. */
        public boolean isViolation() {
            return count > 0 && (expect == Expectation.FORBIDDEN || expect == Expectation.UNKNOWN);
        }
    }

    static List<StressVerdict> allIn(Field document) {
        return document.inFormat(FORMAT_VERSION).get("tests").elements().stream()
                .map(StressVerdict::from)
                .toList();
    }

    private static StressVerdict from(Field test) {
        List<Outcome> outcomes = test.get("outcomes").elements().stream()
                .map(outcome -> new Outcome(
                        outcome.get("id").text(),
                        outcome.get("expect").oneOf(Expectation.class),
                        outcome.get("count").count(),
                        outcome.get("description").textOr("")))
                .toList();
        Status status = test.get("status").oneOf(Status.class);
        test.get("status")
                .expect(
                        status != Status.PASSED || outcomes.stream().noneMatch(Outcome::isViolation),
                        "failed, since a forbidden outcome was seen");
        return new StressVerdict(
                test.get("name").text(),
                test.get("description").textOr(""),
                status,
                test.get("reason").textOr(""),
                test.get("samples").count(),
                outcomes);
    }
}
