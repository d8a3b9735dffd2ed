package io.pagelab.report.verdict;

import io.pagelab.report.result.TextFile;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** How much slower each row may get, and how much more it may allocate. Of the rules that match, the last wins. */
public final class Thresholds {
    /** Spares a row that allocates megabytes an alarm over a few bytes. */
    private static final Allocation.Limit DEFAULT_ALLOCATION = new Allocation.Limit(0.001, 0);

    private final double globalShare;
    private final List<ThresholdRule> rules;

    private Thresholds(double globalShare, List<ThresholdRule> rules) {
        this.globalShare = globalShare;
        this.rules = rules;
    }

    /** One threshold for all rows: 0.05 is 5 %. */
    public static Thresholds of(double share) {
        return new Thresholds(share, List.of());
    }

    /**
     * Reads a thresholds file.
     *
     * @param globalShare for the rows to which no rule gives a time
     * @throws io.pagelab.report.result.ResultFileException if it is unusable
     */
    public static Thresholds read(Path file, double globalShare) {
        return new Thresholds(globalShare, ThresholdRule.allIn(TextFile.read(file)));
    }

    public double time(RowKey key) {
        return setting(key, ThresholdRule::time).orElse(globalShare);
    }

    public Allocation.Limit allocation(RowKey key) {
        return setting(key, ThresholdRule::allocation).orElse(DEFAULT_ALLOCATION);
    }

    /** One warning for each rule that matches no row of the whole suite, as after a typo or a renaming. */
    public List<String> warnings(Collection<RowKey> suite) {
        return rules.stream()
                .filter(rule -> suite.stream().noneMatch(rule::matches))
                .map(rule -> "The pattern '" + rule.pattern() + "' (" + rule.place() + ") matches no row.")
                .toList();
    }

    private <T> Optional<T> setting(RowKey key, Function<ThresholdRule, @Nullable T> part) {
        return rules.reversed().stream()
                .filter(rule -> rule.matches(key))
                .map(part)
                .filter(Objects::nonNull)
                .findFirst();
    }
}
