package io.pagelab.bench;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.workload.WorkloadOptions;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to measure. Start from a preset; null, or an empty list, keeps the preset's choice.
 *
 * {@snippet :
 * BenchPlan plan = BenchRequest.detailed().benchmarks("read").threads(List.of(1, 2)).plan();
 * BenchResult result = plan.run(Path.of("report"), (what, share) -> {});
 * }
 */
public final class BenchRequest {
    final Preset preset;
    int cores = Runtime.getRuntime().availableProcessors();
    List<String> implementations = List.of();
    List<Integer> threads = List.of();
    List<Integer> residentShares = List.of();
    List<String> policies = List.of();
    List<String> reclaimers = List.of();
    ConfigFile config = ConfigFile.NONE;
    WorkloadOptions workloadOptions = WorkloadOptions.DEFAULT;

    @Nullable
    String benchmarks;

    @Nullable
    String store;

    @Nullable
    String workload;

    @Nullable
    String profile;

    @Nullable
    Integer forks;

    @Nullable
    Integer iterations;

    @Nullable
    Integer warmups;

    @Nullable
    Duration iterationTime;

    private BenchRequest(Preset preset) {
        this.preset = preset;
    }

    /** For {@code bench}: long iterations, and the more forks the fewer rows are selected. */
    public static BenchRequest detailed() {
        return new BenchRequest(Preset.DETAILED);
    }

    /** For {@code run}: four benchmarks, two peers, every resident share and three policies, in about five minutes. */
    public static BenchRequest overview() {
        return new BenchRequest(Preset.OVERVIEW);
    }

    /** Names of benchmarks, separated by commas, or a regular expression to find in them. */
    public BenchRequest benchmarks(@Nullable String namesOrRegex) {
        benchmarks = namesOrRegex;
        return this;
    }

    public BenchRequest implementations(@Nullable List<String> names) {
        implementations = withoutRepeats(names);
        return this;
    }

    public BenchRequest threads(@Nullable List<Integer> counts) {
        threads = withoutRepeats(counts);
        return this;
    }

    /** Percentages of the pages that fit in memory. */
    public BenchRequest residentShares(@Nullable List<Integer> percentages) {
        residentShares = withoutRepeats(percentages);
        return this;
    }

    public BenchRequest policies(@Nullable List<String> names) {
        policies = withoutRepeats(names);
        return this;
    }

    /** Each runs with every policy that it takes. If no policy is named, a design's reclaimer runs with its own. */
    public BenchRequest reclaimers(@Nullable List<String> names) {
        reclaimers = withoutRepeats(names);
        return this;
    }

    /** The pools' settings. Its policy, reclaimer and store serve unless this request names others. */
    public BenchRequest config(ConfigFile file) {
        config = file;
        return this;
    }

    public BenchRequest store(@Nullable String name) {
        store = name;
        return this;
    }

    /** The path of a trace, or a generator such as {@code uniform:pages=4096}. */
    public BenchRequest workload(@Nullable String traceOrGenerator) {
        workload = traceOrGenerator;
        return this;
    }

    /** The trace's format, and the seed of the generator and of the writes in {@code mixed}. */
    public BenchRequest workloadOptions(WorkloadOptions options) {
        workloadOptions = options;
        return this;
    }

    /** Samples every row with async-profiler: {@code cpu}, {@code alloc} or {@code wall}. */
    public BenchRequest profile(@Nullable String event) {
        profile = event;
        return this;
    }

    public BenchRequest forks(@Nullable Integer count) {
        forks = count;
        return this;
    }

    /** Measured iterations of a row in each fork. */
    public BenchRequest iterations(@Nullable Integer count) {
        iterations = count;
        return this;
    }

    /** Iterations before those. */
    public BenchRequest warmups(@Nullable Integer count) {
        warmups = count;
        return this;
    }

    public BenchRequest iterationTime(@Nullable Duration time) {
        iterationTime = time;
        return this;
    }

    /**
     * Checks the request and draws the keys. Nothing is forked.
     *
     * @throws BadInputException for a name, a number or a trace that cannot be used
     */
    public BenchPlan plan() {
        return new Planner(this).plan();
    }

    private static <T> List<T> withoutRepeats(@Nullable List<T> values) {
        return values == null ? List.of() : values.stream().distinct().toList();
    }
}
