package io.pagelab.replay;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.model.PoolSettings;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.spi.Watermarks;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Replays each workload under each policy at each size. The same input always gives the same counts.
 *
 * {@snippet :
 * ReplayOutcome outcome = Replay.builder()
 *         .traces(List.of("orders.trace.gz"))
 *         .policies(List.of("clock", "opt"))
 *         .frames(List.of("10%", "64MiB"))
 *         .build()
 *         .run((activity, share) -> {});
 * }
 */
public final class Replay {
    private final List<Workload> workloads;
    private final Policies policies;
    private final FrameCounts sizes;

    private Replay(List<Workload> workloads, Policies policies, FrameCounts sizes) {
        this.workloads = workloads;
        this.policies = policies;
        this.sizes = sizes;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The pool's policies, those of plugins included, then the reference models. */
    public static List<String> policies() {
        return Policies.choices();
    }

    /**
     * Parses every trace, so that a bad one is found early, and then replays on all cores.
     *
     * @param listener is told what is running and the share done; it is called from several threads, one at a time
     * @throws BadInputException if a trace is malformed, or a share of its pages is too few frames for the watermarks
     * @throws java.io.UncheckedIOException if the temporary folder has no room for a long trace
     */
    public ReplayOutcome run(ObjDoubleConsumer<String> listener) {
        int threads = Runtime.getRuntime().availableProcessors();
        int traces = workloads.size();
        Progress progress = new Progress(listener, traces, traces * sizes.count() * policies.count(), threads);
        List<PageSequence> sequences = new ArrayList<>();
        try {
            Queue<Run> runs = new ArrayDeque<>();
            for (Workload workload : workloads) {
                int before = sequences.size();
                sequences.add(workload.load(share -> progress.parsed(workload.name(), (before + share) / traces)));
                runs.addAll(policies.runs(workload.name(), sequences.getLast(), sizes));
            }
            ReplayOutcome outcome = ParallelRuns.replay(runs, threads, progress);
            progress.finished();
            return outcome;
        } finally {
            sequences.forEach(PageSequence::close);
        }
    }

    /** Collects the settings. Traces, policies and frames are required. */
    public static final class Builder {
        private List<String> traces = List.of();
        private List<String> policies = List.of();
        private List<String> frames = List.of();
        private WorkloadOptions options = WorkloadOptions.DEFAULT;
        private String reclaimer = PoolSettings.DEMAND;
        private @Nullable Watermarks watermarks;
        private @Nullable Integer swappiness;
        private @Nullable Long window;
        private @Nullable String store;

        private Builder() {}

        /** Files or generator specs, as {@link Workload#of} takes them. A repeated word counts once. */
        public Builder traces(List<String> words) {
            traces = words.stream().distinct().toList();
            return this;
        }

        /** Any of {@link Replay#policies()}. */
        public Builder policies(List<String> names) {
            policies = names.stream().map(String::strip).toList();
            return this;
        }

        /** Each a count ({@code 1000}), a size ({@code 64MiB}) or a share of the distinct pages ({@code 10%}). */
        public Builder frames(List<String> sizes) {
            frames = List.copyOf(sizes);
            return this;
        }

        /** The format, the page size and the seed. */
        public Builder options(WorkloadOptions newOptions) {
            options = newOptions;
            return this;
        }

        /** One of the pool's reclaimers; {@code demand} by default. */
        public Builder reclaimer(String name) {
            reclaimer = name;
            return this;
        }

        /** In frames. By default each pool has those of a pool with as many 4 KiB frames. */
        public Builder watermarks(Watermarks marks) {
            watermarks = marks;
            return this;
        }

        public Builder swappiness(int value) {
            swappiness = value;
            return this;
        }

        /** The working-set window of {@code wsclock}, in accesses. */
        public Builder window(long accesses) {
            window = accesses;
            return this;
        }

        /** Evicts to one of the pool's stores, and fails a run whose pages do not come back from it as they went. */
        public Builder store(String name) {
            store = name;
            return this;
        }

        /** Checks all that can be checked without reading a trace, and throws {@link BadInputException}. */
        public Replay build() {
            if (traces.isEmpty() || policies.isEmpty() || frames.isEmpty()) {
                throw new BadInputException("a replay needs at least one trace, one policy and one number of frames");
            }
            Policies chosen =
                    new Policies(policies, new PoolSettings(reclaimer, watermarks, swappiness, window, store));
            FrameCounts sizes = FrameCounts.parse(frames, options.pageSize());
            for (long count : sizes.fixed()) {
                chosen.checkPools(count, "with " + count + " frames: ");
            }
            return new Replay(
                    traces.stream().map(word -> Workload.of(word, options)).toList(), chosen, sizes);
        }
    }
}
