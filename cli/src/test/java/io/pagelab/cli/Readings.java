package io.pagelab.cli;

import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Pace;
import io.pagelab.replay.trace.AccessBatch;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.trace.TimeOptions;
import io.pagelab.replay.trace.TraceClock;
import io.pagelab.replay.trace.TraceFormat;
import io.pagelab.replay.trace.TraceOptions;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.report.compare.MergedShards;
import io.pagelab.report.compare.ResultPair;
import io.pagelab.report.result.Json;
import io.pagelab.report.result.Part;
import io.pagelab.report.result.Results;
import io.pagelab.report.text.PlainText;
import io.pagelab.report.verdict.Comparison;
import io.pagelab.report.verdict.Thresholds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** What the commands do with a file, without the cost of parsing a command line or of opening a pool. */
final class Readings {
    static final Path SEEDS = Path.of("src/test/fuzz");

    private static final Path BASELINE = SEEDS.resolve("jmh-json/forks.json");

    /** One line of a trace can stand for a million accesses. */
    private static final int MOST_ACCESSES = 100_000;

    private static final int MOST_TIMED_ACCESSES = 1000;
    private static final int BATCH = 64;

    private Readings() {}

    /** In batches, as {@code replay} reads. */
    static IOConsumer<Path> trace(TraceOptions options) {
        return file -> {
            var batch = new AccessBatch(BATCH);
            try (AccessCursor cursor = workload(file, options).open()) {
                for (int read = 0; read < MOST_ACCESSES && (read == 0 || !batch.hasRoom()); read += BATCH) {
                    batch.clear(BATCH);
                    cursor.fill(batch);
                }
            }
        };
    }

    /** One access at a time with its timestamp, and with {@code --allow-truncated}. */
    static IOConsumer<Path> lenientTrace(@Nullable TraceFormat format) {
        return file -> {
            try (AccessCursor cursor = workload(file, new TraceOptions(format, null, null, null, true))
                    .open()) {
                Optional<TraceClock> clock = cursor.clock(TimeOptions.DEFAULT, _ -> {});
                for (int read = 0; read < MOST_ACCESSES && cursor.next(); read++) {
                    clock.ifPresent(present -> present.nanos().getAsLong());
                }
            }
        };
    }

    /** As far as when each access is due, as {@code latency} and {@code tune} read. */
    static IOConsumer<Path> timedTrace(TraceOptions options, TimeOptions times) {
        return file -> {
            Excerpt excerpt = Excerpt.of(workload(file, options), MOST_TIMED_ACCESSES, times);
            new Pace(null, null, times).of(excerpt, Pace.STEADY, _ -> {}).describe();
        };
    }

    static void compareWithItself(Path file) {
        compare(file, file, Thresholds.of(0.05));
    }

    static void compareWithBaseline(Path file) {
        compare(BASELINE, file, Thresholds.of(0.05));
    }

    static void thresholds(Path file) {
        compare(BASELINE, BASELINE, Thresholds.read(file, 0.05));
    }

    static void merge(Path file) throws IOException {
        show(MergedShards.of(List.of(file)).comparison());
    }

    static void stressResults(Path file) throws IOException {
        new Results().add(Part.STRESS, Files.readAllBytes(file));
    }

    static void benchResults(Path file) throws IOException {
        new Results().add(Part.BENCHMARKS, Files.readAllBytes(file));
    }

    private static Workload workload(Path file, TraceOptions options) {
        return Workload.of(file.toString(), WorkloadOptions.DEFAULT.withTrace(options));
    }

    private static void compare(Path baseline, Path candidate, Thresholds thresholds) {
        show(ResultPair.read(baseline, candidate).judge(thresholds, 0.1));
    }

    /** A number that the reader let through may fail only when it is printed. */
    private static void show(Comparison comparison) {
        Answer answer = VerdictArguments.answer(comparison, Map.of(), false);
        PlainText.render(answer.document());
        Json.write(answer.json());
    }
}
