package io.pagelab.bench.performance;

import static java.util.Objects.requireNonNull;

import io.pagelab.bench.fork.ForkJob;
import io.pagelab.bench.fork.ForkOutcome;
import io.pagelab.bench.fork.Timing;
import io.pagelab.bench.fork.Workspace;
import io.pagelab.bench.performance.Work.Side;
import io.pagelab.bench.performance.Work.Source;
import io.pagelab.bench.suite.Variant;
import io.pagelab.report.view.Numbers;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.io.IOUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.results.BenchmarkResult;

/** Runs forks against each other, and keeps what each round measured. For one thread. */
final class Matches implements Closeable {
    static final List<Integer> THREADS = List.of(1, 2);

    private static final double MILLION = 1e6;

    /** One fork's part in a match. */
    record Entrant(Work work, Side side, List<Integer> threads, Map<Integer, Long> rates) {
        Entrant(Work work, Side side, List<Integer> threads) {
            this(work, side, threads, Map.of());
        }
    }

    record Row(Work work, Side side, int threads) {}

    private final Map<Source, Workspace> workspaces = new HashMap<>();
    private final Map<Row, Map<Integer, BenchmarkResult>> results = new HashMap<>();
    private final List<String> failures;
    private final Consumer<String> progress;
    private int round;

    /** {@code failures} gets a line for each fork that fails. */
    Matches(List<String> failures, Consumer<String> progress) {
        this.failures = failures;
        this.progress = progress;
    }

    void nextRound() {
        round++;
    }

    /** Says what is running now. */
    void tell(String activity) {
        progress.accept(activity);
    }

    void play(Work work, Timing timing, List<Side> sides) throws IOException, InterruptedException {
        playAll(
                timing,
                sides.stream().map(side -> new Entrant(work, side, THREADS)).toList());
    }

    /**
     * The entrants, who have the same keys, take turns. Every other round reverses their order and that of the thread
     * counts, so that a steady drift favours none.
     */
    void playAll(Timing timing, List<Entrant> entrants) throws IOException, InterruptedException {
        Map<ForkJob, Entrant> jobs = new LinkedHashMap<>();
        for (Entrant entrant : inOrder(entrants)) {
            Work work = entrant.work();
            if (work.obstacle(entrant.side()).isEmpty()) {
                Variant variant = work.variant(entrant.side());
                jobs.put(
                        new ForkJob(
                                work.benchmark(),
                                variant,
                                inOrder(entrant.threads()),
                                timing,
                                entrant.rates(),
                                Map.of()),
                        entrant);
            }
        }
        if (jobs.isEmpty()) {
            return;
        }
        Work work = entrants.getFirst().work();
        tell("round " + (round + 1) + ", " + work.title() + ", " + work.source().name());
        Duration timeLimit = jobs.keySet().stream()
                .map(job -> job.timeLimit(work.source().keys().pages()))
                .reduce(Duration.ZERO, Duration::plus);
        workspace(work.source())
                .runInTurns(
                        List.copyOf(jobs.keySet()),
                        timeLimit,
                        (job, outcome) -> add(requireNonNull(jobs.get(job)), job, outcome));
    }

    /** Million operations a second, by round. */
    Map<Integer, Double> speeds(Row row) {
        return figures(row, fork -> fork.getPrimaryResult().getScore() / MILLION);
    }

    /** The median over each round's iterations of a secondary metric. */
    Map<Integer, Double> medians(Row row, String label) {
        return figures(
                row,
                fork -> new Median()
                        .evaluate(fork.getIterationResults().stream()
                                .flatMap(iteration -> iteration.getRawSecondaryResults().get(label).stream())
                                .mapToDouble(result -> result.getScore())
                                .toArray()));
    }

    Comparison compareSpeeds(Row ours, Row theirs, @Nullable Target target) {
        return compare(ours, theirs, this::speeds, target);
    }

    /** pagelab against one peer, at each count of threads. */
    List<Comparison> compareSpeeds(Work work, Side ours, Side theirs, @Nullable Target target) {
        return THREADS.stream()
                .map(threads -> compareSpeeds(new Row(work, ours, threads), new Row(work, theirs, threads), target))
                .toList();
    }

    Comparison compare(Row ours, Row theirs, Function<Row, Map<Integer, Double>> figure, @Nullable Target target) {
        Ratio ratio = Ratio.of(figure.apply(ours), figure.apply(theirs));
        Work work = ours.work();
        return new Comparison(
                work.title(),
                work.source().name(),
                ours.threads(),
                ours.side().equals(theirs.side())
                        ? Numbers.counted(theirs.threads(), "thread")
                        : theirs.side().impl(),
                mean(figure.apply(ours)),
                mean(figure.apply(theirs)),
                ratio,
                target,
                ratio == null
                        ? work.obstacle(theirs.side()).orElse("a fork failed")
                        : target == null ? "" : target.verdict(ratio));
    }

    /** Geometric, so that the ratio of two means is the mean of the ratios. */
    static @Nullable Double mean(Map<Integer, Double> byRound) {
        return byRound.isEmpty()
                ? null
                : StatUtils.geometricMean(byRound.values().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray());
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(workspaces.values().toArray(Closeable[]::new));
    }

    private Map<Integer, Double> figures(Row row, ToDoubleFunction<BenchmarkResult> figure) {
        Map<Integer, Double> byRound = new TreeMap<>();
        results.getOrDefault(row, Map.of()).forEach((number, fork) -> byRound.put(number, figure.applyAsDouble(fork)));
        byRound.values().removeIf(value -> value.isNaN());
        return byRound;
    }

    private void add(Entrant entrant, ForkJob job, ForkOutcome outcome) {
        outcome.byThreads()
                .forEach((threads, result) -> results.computeIfAbsent(
                                new Row(entrant.work(), entrant.side(), threads), _ -> new HashMap<>())
                        .put(round, result));
        if (outcome.failure() != null) {
            failures.add(job.description() + ": " + outcome.failure());
        }
    }

    private Workspace workspace(Source source) throws IOException {
        if (!workspaces.containsKey(source)) {
            workspaces.put(source, new Workspace(source.keys()));
        }
        return requireNonNull(workspaces.get(source));
    }

    private <T> List<T> inOrder(List<T> items) {
        return round % 2 == 0 ? items : List.copyOf(items.reversed());
    }
}
