package io.pagelab.hunt.seed;

import io.pagelab.hunt.seed.Fault.Status;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The matrix of seeded faults by method. Jackson writes this record as the result of {@code hunt --seeded}. The five
 * counts are of faults by {@link Status}, and add up.
 *
 * @param notRun the ids of the faults that were not judged, because the run was stopped
 */
public record SeededResult(
        int formatVersion,
        long seed,
        double seconds,
        int caught,
        int missed,
        int unobservable,
        int harmless,
        int errors,
        List<String> notRun,
        List<Fault> faults) {
    private static final int FORMAT_VERSION = 1;

    public static SeededResult of(long seed, double seconds, List<Fault> faults, List<String> notRun) {
        return new SeededResult(
                FORMAT_VERSION,
                seed,
                seconds,
                count(faults, Status.CAUGHT),
                count(faults, Status.MISSED),
                count(faults, Status.UNOBSERVABLE),
                count(faults, Status.HARMLESS),
                count(faults, Status.ERROR),
                List.copyOf(notRun),
                List.copyOf(faults));
    }

    /** Why the run itself failed, in one line: it was stopped, a fault could not be seeded, or a check could not judge one. */
    public Optional<String> runFailure() {
        if (!notRun.isEmpty()) {
            return Optional.of("stopped after " + faults.size() + " of " + (faults.size() + notRun.size()) + " faults");
        }
        List<String> troubles = faults.stream().flatMap(SeededResult::trouble).toList();
        return troubles.stream()
                .findFirst()
                .map(first -> troubles.size() + " of " + faults.size() + " seeded faults met an error; " + first);
    }

    private static Stream<String> trouble(Fault fault) {
        Stream<String> causes = fault.status() == Status.ERROR
                ? Stream.of(fault.reason())
                : fault.attempts().stream()
                        .filter(attempt -> attempt.result() == Attempt.Result.ERROR)
                        .map(Attempt::message);
        return causes.limit(1).map(cause -> fault.id() + ": " + cause);
    }

    private static int count(List<Fault> faults, Status status) {
        return (int) faults.stream().filter(fault -> fault.status() == status).count();
    }
}
