package io.pagelab.replay;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.work.Done;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The lists are ordered by trace, then size, then policy, each as the user gave them.
 *
 * @param refusals one for each trace that has no rows: a {@link BadInputException} that names it, or an
 *     {@link java.io.UncheckedIOException} if the temporary folder had no room for it
 */
public record ReplayOutcome(List<ReplayResult> results, List<ReplayFailure> failures, List<RuntimeException> refusals) {
    public ReplayOutcome {
        results = List.copyOf(results);
        failures = List.copyOf(failures);
        refusals = List.copyOf(refusals);
    }

    /** {@code rows} holds equally many for each of the traces, in their order. */
    static ReplayOutcome of(List<String> traces, List<Done<Row>> rows) {
        List<ReplayResult> results = new ArrayList<>();
        List<ReplayFailure> failures = new ArrayList<>();
        List<RuntimeException> refusals = new ArrayList<>();
        int each = rows.size() / traces.size();
        for (int index = 0; index < traces.size(); index++) {
            List<Done<Row>> own = rows.subList(index * each, (index + 1) * each);
            Optional<RuntimeException> refusal =
                    disagreement(traces.get(index), own).or(() -> firstRefusal(own));
            if (refusal.isPresent()) {
                refusals.add(refusal.get());
            } else {
                for (Done<Row> row : own) {
                    Optional.ofNullable(row.get().result()).ifPresent(results::add);
                    Optional.ofNullable(row.get().failure()).ifPresent(failures::add);
                }
            }
        }
        return new ReplayOutcome(results, failures, refusals);
    }

    /** What a reader of the results should know besides, each fit to show as it is. */
    public List<String> notes() {
        return Notes.on(results);
    }

    private static Optional<RuntimeException> firstRefusal(List<Done<Row>> rows) {
        return rows.stream()
                .map(row -> row.get().refusal())
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** Counts from two versions of a file must not stand side by side. */
    private static Optional<RuntimeException> disagreement(String trace, List<Done<Row>> rows) {
        Done<Row> first = rows.getFirst();
        return rows.stream()
                .filter(row -> !row.get().found().equals(first.get().found()))
                .findFirst()
                .map(other -> new BadInputException(
                        trace + ": the workers do not read it alike: " + finding(first) + ", but " + finding(other)));
    }

    private static String finding(Done<Row> row) {
        return row.worker() + " found \"" + row.get().found() + "\"";
    }
}
