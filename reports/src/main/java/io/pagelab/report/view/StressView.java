package io.pagelab.report.view;

import io.pagelab.report.result.StressVerdict;
import io.pagelab.report.result.StressVerdict.Outcome;
import io.pagelab.report.result.StressVerdict.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The stress tests, with those that need attention first. */
public record StressView(List<StressVerdict> tests) {
    private static final int MOST_PASSES_LISTED = 10;

    public StressView {
        tests = tests.stream()
                .sorted(Comparator.comparing(StressVerdict::status).thenComparing(StressVerdict::name))
                .toList();
    }

    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** The name without its package. */
    public static String shortName(StressVerdict test) {
        return test.name().replaceFirst("^([a-z][a-z0-9_]*\\.)+", "");
    }

    public static String samples(StressVerdict test) {
        return Numbers.counted(test.samples(), "sample");
    }

    public static String timesSeen(Outcome outcome) {
        return outcome.count() == 0 ? "never seen" : "seen " + Numbers.counted(outcome.count(), "time");
    }

    /** What was seen and should not be comes first, then the rest by how often. */
    public static List<Outcome> outcomes(StressVerdict test) {
        return test.outcomes().stream()
                .sorted(Comparator.comparing(Outcome::isViolation)
                        .thenComparingLong(Outcome::count)
                        .reversed())
                .toList();
    }

    public Table table() {
        return new Table(
                List.of("Test", "Status", "Samples"),
                2,
                tests.stream()
                        .map(test -> List.of(shortName(test), word(test.status()), Numbers.whole(test.samples())))
                        .toList());
    }

    /** A row for each outcome of each test, and one for a test that has none. */
    public Table data() {
        List<List<Cell>> rows = new ArrayList<>();
        for (StressVerdict test : tests) {
            Cell name = Cell.plain(test.name());
            Cell status = Cell.plain(word(test.status()));
            if (test.outcomes().isEmpty()) {
                rows.add(List.of(name, status, Cell.NONE, Cell.NONE, Cell.NONE, Cell.NONE));
            }
            for (Outcome outcome : outcomes(test)) {
                rows.add(List.of(
                        name,
                        status,
                        Cell.plain(outcome.id()),
                        Cell.plain(word(outcome.expect())),
                        Cell.plain(outcome.description()),
                        Cell.whole(outcome.count())));
            }
        }
        return Table.of(List.of("Test", "Status", "Outcome", "Expected", "Meaning", "Count"), 5, rows);
    }

    /** The passed tests, if they are so many that they would bury the others. */
    public List<StressVerdict> folded() {
        List<StressVerdict> passed =
                tests.stream().filter(test -> test.status() == Status.PASSED).toList();
        return passed.size() > MOST_PASSES_LISTED ? passed : List.of();
    }

    /** The tests that are not {@link #folded}, which all come before those. */
    public List<StressVerdict> listed() {
        return tests.subList(0, tests.size() - folded().size());
    }

    Finding finding() {
        List<String> failed = namesOf(Status.FAILED);
        List<String> broken = namesOf(Status.ERROR);
        int skipped = namesOf(Status.SKIPPED).size();
        int passed = namesOf(Status.PASSED).size();
        String text;
        if (!failed.isEmpty()) {
            text = "A race was found: " + failed.size() + " of " + Numbers.counted(tests.size(), "stress test")
                    + " saw a forbidden outcome: " + Numbers.listed(failed) + ".";
        } else if (passed == 0) {
            text = "No stress test ran to its end, so nothing was checked.";
        } else {
            long samples = tests.stream()
                    .filter(test -> test.status() == Status.PASSED)
                    .mapToLong(StressVerdict::samples)
                    .sum();
            text = (broken.isEmpty() ? "No race was found: " : "") + passed + " of "
                    + Numbers.counted(tests.size(), "stress test") + " passed, with no forbidden outcome in "
                    + Numbers.counted(samples, "sample") + ".";
        }
        if (!broken.isEmpty()) {
            text += " " + Numbers.listed(broken) + " ended in an error.";
        }
        if (skipped > 0) {
            text += " " + skipped + (skipped == 1 ? " was" : " were") + " skipped.";
        }
        if (!failed.isEmpty() || !broken.isEmpty() || passed == 0) {
            return new Finding("Concurrency", Finding.Tone.BAD, text);
        }
        return new Finding("Concurrency", skipped > 0 ? Finding.Tone.DOUBTFUL : Finding.Tone.GOOD, text);
    }

    private List<String> namesOf(Status status) {
        return tests.stream()
                .filter(test -> test.status() == status)
                .map(StressView::shortName)
                .toList();
    }
}
