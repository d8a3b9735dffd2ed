package io.pagelab.replay;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.pagelab.replay.input.UserText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Explains the counts that would mislead or puzzle. */
final class Notes {
    /** If no policy hits this often, the user has a question that no ranking of policies answers. */
    private static final double POOR_HIT_RATE = 0.1;

    private Notes() {}

    static List<String> on(List<ReplayResult> results) {
        List<String> notes = new ArrayList<>();
        for (List<ReplayResult> trace : grouped(results, ReplayResult::trace)) {
            grouped(trace, ReplayResult::policy)
                    .forEach(policy -> fallback(policy).ifPresent(notes::add));
            grouped(trace, ReplayResult::frames).stream()
                    .filter(Notes::hitsPoorly)
                    .max(Comparator.comparingLong(size -> size.getFirst().frames()))
                    .ifPresent(size -> notes.add(poorHits(size)));
        }
        return notes.stream().map(UserText::escape).toList();
    }

    private static Optional<String> fallback(List<ReplayResult> ofOnePolicy) {
        return ofOnePolicy.stream()
                .filter(result -> result.fallbackEvictions() > 0)
                .max(Comparator.comparingDouble(result -> (double) result.fallbackEvictions() / result.faults()))
                .map(worst -> String.format(
                        Locale.ROOT,
                        "%s: %s did not always find a victim. With %s the pool's own sweep chose %,d, over %,d"
                                + " faults.",
                        worst.trace(),
                        worst.policy(),
                        frames(worst),
                        worst.fallbackEvictions(),
                        worst.faults()));
    }

    /** {@code opt} is left out, since it is the answer and not the question. */
    private static boolean hitsPoorly(List<ReplayResult> ofOneSize) {
        return ofOneSize.stream()
                .filter(result -> ofOneSize.size() == 1 || !result.policy().equals(Policies.OPT))
                .allMatch(result -> hitRate(result, result.faults()) < POOR_HIT_RATE);
    }

    private static String poorHits(List<ReplayResult> ofOneSize) {
        ReplayResult any = ofOneSize.getFirst();
        String best = ofOneSize.stream()
                .filter(result -> result.policy().equals(Policies.OPT))
                .findFirst()
                .map(opt -> "The best possible hit rate is " + percent(hitRate(opt, opt.faults())) + " there, and ")
                .orElse("Add opt to see the best possible hit rate there. It is ");
        return String.format(
                Locale.ROOT,
                "%s: under %.0f%% of the accesses hit with %s, room for %s of the %,d distinct pages. %s%s"
                        + " with room for every page.",
                any.trace(),
                100 * POOR_HIT_RATE,
                frames(any),
                percent(Math.min(1, (double) any.frames() / any.distinctPages())),
                any.distinctPages(),
                best,
                percent(hitRate(any, any.distinctPages())));
    }

    private static double hitRate(ReplayResult result, long faults) {
        return 1 - (double) faults / result.accesses();
    }

    private static String frames(ReplayResult result) {
        return result.frames() == 1 ? "1 frame" : String.format(Locale.ROOT, "%,d frames", result.frames());
    }

    private static String percent(double share) {
        return String.format(Locale.ROOT, "%.2f%%", 100 * share);
    }

    private static List<List<ReplayResult>> grouped(List<ReplayResult> results, Function<ReplayResult, Object> key) {
        return List.copyOf(results.stream()
                .collect(groupingBy(key, LinkedHashMap::new, toList()))
                .values());
    }
}
