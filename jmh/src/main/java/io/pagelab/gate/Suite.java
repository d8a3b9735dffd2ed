package io.pagelab.gate;

import io.pagelab.gate.GateRequest.Selection;
import io.pagelab.gate.GateRequest.ShardNumber;
import io.pagelab.gate.fork.Side;
import io.pagelab.lockstep.Messages.ListRows;
import io.pagelab.lockstep.Messages.Listing;
import io.pagelab.lockstep.Messages.Row;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.report.verdict.RowKey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of both sides.
 *
 * @param keys of either side, in an order that is the same on every machine
 * @param warnings how the sides differ in more than their code
 */
record Suite(List<RowKey> keys, Map<RowKey, Row> baseline, Map<RowKey, Row> candidate, List<String> warnings) {
    static Suite of(Side baseline, Side candidate, Selection selection) throws IOException, InterruptedException {
        ListRows request =
                new ListRows(selection.include(), selection.excludes(), selection.params(), selection.threads());
        Listing before = baseline.list(request);
        Listing after = candidate.list(request);
        Map<RowKey, Row> baselineRows = byKey(before);
        Map<RowKey, Row> candidateRows = byKey(after);
        List<RowKey> keys = Stream.concat(baselineRows.keySet().stream(), candidateRows.keySet().stream())
                .distinct()
                .sorted(Comparator.comparing(RowKey::label))
                .toList();
        Suite suite = new Suite(keys, baselineRows, candidateRows, new ArrayList<>());
        suite.check(selection);
        if (!before.jmhVersion.equals(after.jmhVersion)) {
            suite.warnings.add("The sides differ in JMH: " + before.jmhVersion + " and " + after.jmhVersion + ".");
        }
        suite.warnOfFlags();
        return suite;
    }

    /** Whether both sides have the row. */
    boolean isShared(RowKey key) {
        return baseline.containsKey(key) && candidate.containsKey(key);
    }

    int sharedRows() {
        return (int) keys.stream().filter(this::isShared).count();
    }

    /** Rows are dealt out in turn, since neighbours tend to cost the same. */
    List<RowKey> keysOf(@Nullable ShardNumber shard) {
        return IntStream.range(0, keys.size())
                .filter(place -> shard == null || place % shard.count() == shard.index() - 1)
                .mapToObj(keys::get)
                .toList();
    }

    private void check(Selection selection) {
        if (keys.isEmpty()) {
            throw new BadInputException("no benchmark of either side matches '" + selection.include() + "'"
                    + (selection.excludes().isEmpty() ? "" : " without matching one of " + selection.excludes()));
        }
        if (sharedRows() == 0) {
            throw new BadInputException("the sides have no row in common: the baseline has " + baseline.size()
                    + " and the candidate " + candidate.size() + ", such as "
                    + keys.getFirst().label());
        }
        for (String name : selection.params().keySet()) {
            if (keys.stream().noneMatch(key -> key.params().containsKey(name))) {
                throw new BadInputException("no selected benchmark has a parameter named '" + name + "'");
            }
        }
    }

    private void warnOfFlags() {
        keys.stream()
                .filter(this::isShared)
                .filter(key -> !flagsOf(baseline, key).equals(flagsOf(candidate, key)))
                .map(key -> "The sides differ in the JVM flags of " + key.shortName() + ": " + flagsOf(baseline, key)
                        + " and " + flagsOf(candidate, key) + ".")
                .distinct()
                .forEach(warnings::add);
    }

    private static List<String> flagsOf(Map<RowKey, Row> side, RowKey key) {
        return Objects.requireNonNull(side.get(key)).flags;
    }

    private static Map<RowKey, Row> byKey(Listing listing) {
        Map<RowKey, Row> rows = new HashMap<>();
        for (Row row : listing.rows) {
            rows.put(new RowKey(row.benchmark, row.mode, row.threads, new TreeMap<>(row.params)), row);
        }
        return rows;
    }
}
