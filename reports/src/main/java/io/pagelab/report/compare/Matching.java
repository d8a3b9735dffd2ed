package io.pagelab.report.compare;

import io.pagelab.report.jmh.JmhFile;
import io.pagelab.report.jmh.JmhRow;
import io.pagelab.report.verdict.RowKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;

/**
 * Finds each row's counterpart, also where the formats differ.
 *
 * @param counterparts the candidate's row for each key of the baseline that has one
 * @param added the candidate's other rows
 */
record Matching(Map<RowKey, JmhRow> counterparts, List<JmhRow> added) {
    static Matching of(List<JmhRow> baseline, List<JmhRow> candidate) {
        Map<RowKey, List<JmhRow>> open = new HashMap<>();
        candidate.forEach(row ->
                open.computeIfAbsent(outline(row.key()), _ -> new ArrayList<>()).add(row));
        Map<RowKey, JmhRow> counterparts = new LinkedHashMap<>();
        Set<RowKey> taken = new HashSet<>();
        for (BiPredicate<RowKey, RowKey> fits : List.<BiPredicate<RowKey, RowKey>>of(RowKey::equals, Matching::agree)) {
            for (JmhRow row : baseline) {
                if (!counterparts.containsKey(row.key())) {
                    List<JmhRow> similar = open.getOrDefault(outline(row.key()), new ArrayList<>());
                    similar.stream()
                            .filter(other -> fits.test(row.key(), other.key()))
                            .findFirst()
                            .ifPresent(other -> {
                                counterparts.put(row.key(), other);
                                taken.add(other.key());
                                similar.remove(other);
                            });
                }
            }
        }
        return new Matching(
                counterparts,
                candidate.stream().filter(row -> !taken.contains(row.key())).toList());
    }

    /** What every format keeps. CSV cannot tell an empty parameter from an absent one, nor can text "N/A". */
    private static RowKey outline(RowKey key) {
        SortedMap<String, String> params = new TreeMap<>(key.params());
        params.remove(JmhFile.REPEAT);
        params.replaceAll((_, value) -> value.replaceAll("[\\h\\v]+", " ").strip());
        params.values().removeIf(value -> value.isEmpty() || value.equals("N/A"));
        return new RowKey(key.shortName(), key.mode(), 0, params);
    }

    /** Text tells no threads, and it drops the packages that all rows share or cuts them to their initials. */
    private static boolean agree(RowKey one, RowKey other) {
        if (one.threads() > 0 && other.threads() > 0) {
            return one.threads() == other.threads() && one.benchmark().equals(other.benchmark());
        }
        List<String> these = List.of(one.benchmark().split("\\.", -1)).reversed();
        List<String> those = List.of(other.benchmark().split("\\.", -1)).reversed();
        for (int i = 0; i < Math.min(these.size(), those.size()); i++) {
            if (!standsFor(these.get(i), those.get(i)) && !standsFor(those.get(i), these.get(i))) {
                return false;
            }
        }
        return true;
    }

    private static boolean standsFor(String shortened, String name) {
        return shortened.length() == 1 ? name.startsWith(shortened) : name.equals(shortened);
    }
}
