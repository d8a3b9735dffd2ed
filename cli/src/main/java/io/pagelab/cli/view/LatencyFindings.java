package io.pagelab.cli.view;

import io.pagelab.latency.Kind;
import io.pagelab.latency.LiveResult;
import io.pagelab.replay.load.Outcome;
import io.pagelab.replay.load.Overload;
import io.pagelab.replay.load.Spans;
import io.pagelab.report.view.Finding;
import io.pagelab.report.view.Finding.Tone;
import io.pagelab.report.view.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** What a live run shows, and how far it can be trusted. */
final class LatencyFindings {
    /** The driver's own delays are worth a warning once they raise a percentile by this factor, and by a microsecond. */
    private static final double DISTORTION = 1.25;

    private static final long NOTICEABLE_NANOS = 1000;

    /** Of the run, spent compiling. */
    private static final double NOTICEABLE_SHARE = 0.1;

    private LatencyFindings() {}

    static List<Finding> of(LiveResult result) {
        return Stream.of(
                        pace(result),
                        Optional.of(latency(result)),
                        Optional.of(stalls(result)),
                        accuracy(result),
                        compiler(result))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Optional<Finding> pace(LiveResult result) {
        Outcome outcome = result.outcome();
        if (Overload.keptPace(result.scenario(), outcome)) {
            return Optional.empty();
        }
        long unserved = result.latencies().of(Kind.UNSERVED).getTotalCount();
        String ending = unserved > 0
                ? "The run was cut off with " + Numbers.counted(unserved, "operation")
                        + " still waiting, which count with their wait until then."
                : "The run ended "
                        + Spans.text(outcome.elapsedNanos() - result.scenario().lengthNanos())
                        + " after the last operation was due.";
        return Optional.of(Overload.of(result.scenario(), outcome)
                .map(overload -> new Finding(
                        "Rate",
                        Tone.BAD,
                        overload.describe() + " " + ending + " So the latencies measure a growing queue."))
                .orElseGet(() -> new Finding(
                        "Rate",
                        Tone.DOUBTFUL,
                        String.format(
                                Locale.ROOT,
                                "%s It made %,.0f operations a second and was in the pool for %s of its time. The store's speed alone does not explain that.",
                                ending,
                                outcome.achievedRate(),
                                Numbers.percent((double) outcome.busyNanos() / outcome.elapsedNanos())))));
    }

    private static Finding latency(LiveResult result) {
        Histogram all = result.latencies().all();
        return new Finding(
                "Latency",
                Tone.NEUTRAL,
                String.format(
                        Locale.ROOT,
                        "Half of the operations ended within %s of being due, 99%% within %s and 99.9%% within %s. The slowest took %s.",
                        Spans.text(all.getValueAtPercentile(50)),
                        Spans.text(all.getValueAtPercentile(99)),
                        Spans.text(all.getValueAtPercentile(99.9)),
                        Spans.text(all.getMaxValue())));
    }

    private static Finding stalls(LiveResult result) {
        Outcome outcome = result.outcome();
        String faults = Numbers.counted(outcome.faults(), "fault");
        if (outcome.faults() == 0) {
            return new Finding("Stalls", Tone.NEUTRAL, "No operation faulted, so this run says nothing about reclaim.");
        }
        return outcome.directReclaims() == 0
                ? new Finding("Stalls", Tone.GOOD, "None of the " + faults + " had to wait for a frame.")
                : new Finding(
                        "Stalls",
                        Tone.DOUBTFUL,
                        Numbers.whole(outcome.directReclaims()) + " of the " + faults
                                + " found no free frame, and spent " + Spans.text(outcome.stallNanos())
                                + " in all getting one.");
    }

    private static Optional<Finding> compiler(LiveResult result) {
        long nanos = result.jvm().compilingMillis() * 1_000_000;
        if (nanos <= NOTICEABLE_SHARE * result.outcome().elapsedNanos()) {
            return Optional.empty();
        }
        return Optional.of(
                new Finding(
                        "JIT",
                        Tone.DOUBTFUL,
                        "The JVM spent " + Spans.text(nanos)
                                + " of the run compiling, which can hold up the reclaimer. In a longer run that counts for less."));
    }

    private static Optional<Finding> accuracy(LiveResult result) {
        for (String percentile : List.of("50", "99", "99.9")) {
            long measured = result.latencies().all().getValueAtPercentile(Double.parseDouble(percentile));
            long punctual =
                    result.latencies().withoutDriverDelays().getValueAtPercentile(Double.parseDouble(percentile));
            if (measured > DISTORTION * punctual && measured > punctual + NOTICEABLE_NANOS) {
                return Optional.of(new Finding(
                        "Accuracy",
                        Tone.DOUBTFUL,
                        String.format(
                                Locale.ROOT,
                                "The driver itself began operations up to %s late, as when it has to share a processor%s. Without that, p%s would be %s and not %s.",
                                Spans.text(result.latencies().driverDelays().getMaxValue()),
                                result.jvm().collections() == 0
                                        ? ""
                                        : ", and the JVM collected garbage "
                                                + Numbers.counted(result.jvm().collections(), "time"),
                                percentile,
                                Spans.text(punctual),
                                Spans.text(measured))));
            }
        }
        return Optional.empty();
    }
}
