package io.pagelab.bench;

import io.pagelab.bench.fork.ForkJob;
import io.pagelab.bench.fork.ForkOutcome;
import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.suite.FaultProfiler;
import io.pagelab.bench.suite.Variant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.BenchmarkResult;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.WorkloadParams;

/** Gathers the forks of each row. JMH does the statistics, as if it had started them itself. */
final class Scoreboard {
    private static final String ALLOCATION = "gc.alloc.rate.norm";
    private static final String COMPILING_MILLIS = "compiler.time.profiled";

    /** A row is doubtful if the JIT was at work for more than this share of its measured time. */
    private static final double MOST_COMPILING = 0.25;

    record Row(ForkJob job, int threads) {}

    private final Map<Row, List<BenchmarkResult>> forksByRow = new LinkedHashMap<>();
    private final List<BenchFailure> failures = new ArrayList<>();

    Scoreboard(List<ForkJob> round) {
        round.stream()
                .collect(Collectors.groupingBy(
                        job -> Map.entry(job.benchmark(), job.variant().resident()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(rivals -> rivals.stream()
                        .flatMap(job -> job.threads().stream().map(threads -> new Row(job, threads)))
                        .sorted(Comparator.comparingInt(Row::threads))
                        .forEachOrdered(row -> forksByRow.put(row, new ArrayList<>())));
    }

    void add(ForkJob job, ForkOutcome outcome) {
        outcome.byThreads()
                .forEach((threads, result) -> forksOf(new Row(job, threads)).add(result));
        if (outcome.failure() != null) {
            List<Integer> unfinished = job.threads().stream()
                    .filter(threads -> !outcome.byThreads().containsKey(threads))
                    .toList();
            failures.add(new BenchFailure(job.description(), unfinished, outcome.failure()));
        }
    }

    void addFailure(Row row, String reason) {
        failures.add(new BenchFailure(row.job().description(), List.of(row.threads()), reason));
    }

    /** On the heap, in the mean measured time of one of the row's forks. */
    double bytesAllocated(Row row) {
        BenchRow summary = summary(row);
        Timing timing = row.job().timing();
        double seconds = timing.iterations() * (timing.iterationTime().toMillis() / 1e3);
        return summary.bytesPerOp() * summary.opsPerSecond() * seconds;
    }

    List<RunResult> results() {
        return measuredRows().stream().map(this::merged).toList();
    }

    BenchResult summary(List<String> notesOfPlan) {
        List<Row> rows = measuredRows();
        List<String> notes = new ArrayList<>(notesOfPlan);
        List<Row> unsettled = rows.stream().filter(this::wasStillCompiling).toList();
        if (!unsettled.isEmpty()) {
            Row first = unsettled.getFirst();
            notes.add("The JIT was still compiling while " + unsettled.size() + " of " + rows.size()
                    + " rows were measured (first: " + first.job().description() + ", threads " + first.threads()
                    + "), so they may be too low; give them more warm-ups.");
        }
        return new BenchResult(rows.stream().map(this::summary).toList(), List.copyOf(failures), List.copyOf(notes));
    }

    private BenchRow summary(Row row) {
        RunResult result = merged(row);
        ForkJob job = row.job();
        double error = result.getPrimaryResult().getScoreError();
        return new BenchRow(
                job.benchmark(),
                job.variant().impl(),
                row.threads(),
                job.variant().resident(),
                job.variant().policy(),
                job.variant().policy().equals(Variant.NONE)
                        ? Variant.NONE
                        : job.variant().tuning().reclaimer(),
                forksOf(row).size(),
                result.getPrimaryResult().getScore(),
                Double.isFinite(error) ? error : null,
                // JMH leaves the metric out when nothing was allocated.
                Objects.requireNonNullElse(secondary(result, ALLOCATION), 0.0),
                secondary(result, FaultProfiler.MISS_RATIO),
                secondary(result, FaultProfiler.DIRECT_SHARE));
    }

    private boolean wasStillCompiling(Row row) {
        RunResult result = merged(row);
        double measuredMillis = (double) result.getPrimaryResult().getSampleCount()
                * row.job().timing().iterationTime().toMillis();
        return Objects.requireNonNullElse(secondary(result, COMPILING_MILLIS), 0.0) > MOST_COMPILING * measuredMillis;
    }

    private static @Nullable Double secondary(RunResult result, String label) {
        Result<?> metric = result.getSecondaryResults().get(label);
        return metric == null ? null : metric.getScore();
    }

    /** In the order of {@link #results}. */
    List<Row> measuredRows() {
        return forksByRow.keySet().stream()
                .filter(row -> !forksOf(row).isEmpty())
                .toList();
    }

    private List<BenchmarkResult> forksOf(Row row) {
        return Objects.requireNonNull(forksByRow.get(row));
    }

    private RunResult merged(Row row) {
        List<BenchmarkResult> forks = forksOf(row);
        return new RunResult(asMerged(forks.getFirst().getParams(), row.job().variant(), forks.size()), forks);
    }

    private static BenchmarkParams asMerged(BenchmarkParams one, Variant variant, int forks) {
        WorkloadParams parameters = new WorkloadParams();
        variant.asParameters().forEach((key, value) -> parameters.put(key, value, 0));
        variant.tuning().asParameters().forEach((key, value) -> parameters.put(key, value, 0));
        return new BenchmarkParams(
                one.getBenchmark(),
                one.generatedBenchmark(),
                one.shouldSynchIterations(),
                one.getThreads(),
                one.getThreadGroups(),
                one.getThreadGroupLabels(),
                forks,
                one.getWarmupForks(),
                one.getWarmup(),
                one.getMeasurement(),
                one.getMode(),
                parameters,
                one.getTimeUnit(),
                one.getOpsPerInvocation(),
                one.getJvm(),
                one.getJvmArgs(),
                one.getJdkVersion(),
                one.getVmName(),
                one.getVmVersion(),
                one.getJmhVersion(),
                one.getTimeout());
    }
}
