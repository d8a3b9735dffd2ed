package io.pagelab.report.view;

import io.pagelab.report.result.FaultCount;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The policies of one trace by the geometric mean of their faults over the pool sizes. One that lacks a size has no rank. */
final class PolicyRanking {
    static final String OPTIMUM = "opt";
    private static final String LRU = "lru";
    private static final int LEADERS = 3;

    private final FaultCount any;
    private final int sizes;
    private final Map<String, Double> means = new LinkedHashMap<>();

    PolicyRanking(List<FaultCount> counts) {
        any = counts.getFirst();
        sizes = Rows.distinct(counts, FaultCount::frames).size();
        Rows.grouped(counts, FaultCount::policy).values().stream()
                .filter(rows -> Rows.distinct(rows, FaultCount::frames).size() == sizes)
                .sorted(Comparator.comparingDouble(PolicyRanking::meanFaults))
                .forEach(rows -> means.put(rows.getFirst().policy(), meanFaults(rows)));
    }

    static boolean isReferenceModel(String policy) {
        return policy.equals(OPTIMUM) || policy.equals(LRU);
    }

    boolean hasOptimum() {
        return means.containsKey(OPTIMUM);
    }

    /** Few enough to tell apart in a chart: the best policies, the worst, and the reference models. */
    boolean standsOut(String policy) {
        List<String> ranked = ofThePool();
        int rank = ranked.indexOf(policy);
        return rank < LEADERS || rank == ranked.size() - 1;
    }

    Optional<Finding> finding() {
        List<String> ranked = ofThePool();
        if (ranked.isEmpty()) {
            return Optional.empty();
        }
        double fewest = mean(ranked.getFirst());
        List<String> best =
                ranked.stream().filter(policy -> mean(policy) <= fewest).toList();
        List<String> figures = new ArrayList<>();
        if (means.containsKey(LRU)) {
            figures.add(against(fewest, mean(LRU), "exact LRU"));
        }
        if (hasOptimum()) {
            figures.add(against(fewest, mean(OPTIMUM), "the optimum"));
        }
        if (figures.isEmpty()) {
            figures.add(Numbers.rounded(perHundred(fewest)) + " times in 100 accesses");
        }
        return Optional.of(new Finding(
                "Replacement",
                Finding.Tone.NEUTRAL,
                "On " + any.trace() + ", " + winners(best, ranked.size()) + Numbers.listed(figures) + " (" + extent()
                        + ")."));
    }

    private static String winners(List<String> best, int policies) {
        if (policies == 1) {
            return best.getFirst() + " faults ";
        }
        if (best.size() == policies) {
            return (policies == 2 ? "both" : "all " + policies) + " policies fault alike: ";
        }
        return Numbers.listed(best) + (best.size() == 1 ? " faults" : " fault") + " least of " + policies
                + " policies: ";
    }

    private static String against(double faults, double others, String other) {
        return faults == others
                ? "as often as " + other
                : Numbers.rounded(100 * Math.abs(faults / others - 1)) + (faults < others ? "% less" : "% more")
                        + " than " + other;
    }

    Bars all() {
        return bars("Policies, ranked", means.keySet().stream());
    }

    Bars outstanding() {
        List<String> shown = means.keySet().stream().filter(this::standsOut).toList();
        return bars(
                shown.size() < means.size() ? "The best policies, and the worst" : "Policies, ranked", shown.stream());
    }

    private Bars bars(String title, Stream<String> policies) {
        return new Bars(
                title,
                "Shorter is better (" + extent() + ").",
                hasOptimum() ? TraceView.EXTRA_FAULTS : TraceView.FAULTS,
                policies.filter(policy -> !policy.equals(OPTIMUM))
                        .map(this::barOf)
                        .toList());
    }

    private Bars.Bar barOf(String policy) {
        double value = hasOptimum() ? 100 * (mean(policy) / mean(OPTIMUM) - 1) : perHundred(mean(policy));
        return new Bars.Bar(policy, isReferenceModel(policy), value, value, value, Numbers.rounded(value));
    }

    private String extent() {
        return sizes == 1
                ? "with " + Numbers.counted(any.frames(), "frame")
                : "geometric mean over " + sizes + " pool sizes";
    }

    private List<String> ofThePool() {
        return means.keySet().stream()
                .filter(policy -> !isReferenceModel(policy))
                .toList();
    }

    private double mean(String policy) {
        return Objects.requireNonNull(means.get(policy));
    }

    private double perHundred(double faults) {
        return 100 * faults / (double) any.accesses();
    }

    private static double meanFaults(List<FaultCount> rows) {
        return Math.exp(rows.stream()
                .mapToDouble(count -> Math.log((double) count.faults()))
                .average()
                .orElseThrow());
    }
}
