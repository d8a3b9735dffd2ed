package io.pagelab.replay;

import static java.util.Objects.requireNonNullElse;

import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.input.UserText;
import io.pagelab.replay.model.PoolSettings;
import io.pagelab.replay.model.Simulation;
import io.pagelab.replay.work.Workers;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadName;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.spi.Watermarks;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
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
    private static final List<String> DEFAULT_FRAMES = List.of("2%", "5%", "10%", "25%", "50%");

    private final List<TraceSource> traces;
    private final List<String> notes;

    private Replay(List<TraceSource> traces, List<String> notes) {
        this.traces = traces;
        this.notes = notes;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The pool's policies, those of plugins included, then the reference models. */
    public static List<String> policies() {
        return Policies.choices();
    }

    /** Where the replay departs from its settings file; one sentence each. */
    public List<String> notes() {
        return notes;
    }

    /** As {@link #run(Workers, ObjDoubleConsumer)}, on all of this machine's processors. */
    public ReplayOutcome run(ObjDoubleConsumer<String> listener) {
        return run(Workers.local(), listener);
    }

    /**
     * A trace is refused if it is missing or malformed, a share of its pages is too few frames for the watermarks, or a
     * limit in the settings makes a pool run out of memory. That costs the other traces nothing.
     *
     * @param listener is told what is running and the share done; it is called from several threads, one at a time
     * @throws RuntimeException the first of the {@link ReplayOutcome#refusals}, if every trace has one
     */
    public ReplayOutcome run(Workers workers, ObjDoubleConsumer<String> listener) {
        List<Run> runs = new ArrayList<>();
        for (TraceSource trace : traces) {
            for (int size = 0; size < trace.sizes().count(); size++) {
                for (String policy : trace.policies().names()) {
                    runs.add(new Run(trace, size, policy));
                }
            }
        }
        List<String> words = traces.stream().map(trace -> trace.name().word()).toList();
        ReplayOutcome outcome = ReplayOutcome.of(words, workers.run(runs, listener));
        if (outcome.refusals().size() == traces.size()) {
            throw outcome.refusals().getFirst();
        }
        listener.accept("replayed", 1);
        return outcome;
    }

    /** Collects the settings. Only the traces are required. What is not set here comes from the {@link #config}. */
    public static final class Builder {
        private List<String> traces = List.of();
        private @Nullable List<String> policies;
        private @Nullable List<String> frames;
        private WorkloadOptions options = WorkloadOptions.DEFAULT;
        private ConfigFile config = ConfigFile.NONE;
        private @Nullable String reclaimer;
        private @Nullable Watermarks watermarks;
        private @Nullable Integer swappiness;
        private @Nullable Long window;
        private @Nullable String store;
        private boolean readElsewhere;

        private Builder() {}

        /** Files or generator specs, as {@link Workload#of} takes them. A repeated word counts once. */
        public Builder traces(List<String> words) {
            traces = words.stream().distinct().toList();
            return this;
        }

        /** Any of {@link Replay#policies()}; by default, all that the reclaimer takes. */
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

        /** The library's settings, but for their store. Give their page size in the {@link #options}. */
        public Builder config(ConfigFile file) {
            config = file;
            return this;
        }

        /** One of the pool's reclaimers; {@code demand} by default. */
        public Builder reclaimer(String name) {
            reclaimer = name;
            return this;
        }

        /** In frames, for {@code kswapd}. By default each pool has those of the library's pool with as many frames. */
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

        /** Whether other machines read the traces, so that this one need not have them. */
        public Builder readElsewhere(boolean elsewhere) {
            readElsewhere = elsewhere;
            return this;
        }

        /** Checks all that can be checked without reading a trace, and throws {@link BadInputException}. */
        public Replay build() {
            PoolSettings settings = settings();
            List<String> names = policies != null ? policies : defaultPolicies(settings.reclaimer());
            List<String> words = frames != null ? frames : defaultFrames();
            if (traces.isEmpty() || names.isEmpty() || words.isEmpty()) {
                throw new BadInputException("a replay needs at least one trace, one policy and one number of frames");
            }
            Policies chosen = new Policies(names, settings);
            FrameCounts sizes = FrameCounts.parse(words, options.pageSize());
            for (long count : sizes.fixed()) {
                chosen.checkPools(count, "with " + count + " frames: ");
            }
            if (traces.size() == 1 && !readElsewhere) {
                // Among several, a missing trace fails only its own rows.
                Workload _ = Workload.of(traces.getFirst(), options);
            }
            List<TraceSource> sources = traces.stream()
                    .map(word -> new TraceSource(UUID.randomUUID(), new WorkloadName(word, options), chosen, sizes))
                    .toList();
            return new Replay(sources, departures());
        }

        private PoolSettings settings() {
            return new PoolSettings(
                    requireNonNullElse(
                            reclaimer, config.find(PoolKeys.RECLAIMER).orElse(PoolSettings.DEMAND)),
                    watermarks,
                    swappiness,
                    window,
                    store,
                    config,
                    config.isGiven() ? options.pageSize() : Simulation.LIBRARY_PAGE_SIZE);
        }

        private List<String> defaultPolicies(String chosenReclaimer) {
            return config.find(PoolKeys.POLICY).map(List::of).orElseGet(() -> Policies.allFor(chosenReclaimer));
        }

        private List<String> defaultFrames() {
            return config.find(PoolKeys.FRAMES)
                    .map(String::valueOf)
                    .or(() -> config.find(PoolKeys.MEMORY).map(bytes -> bytes + "B"))
                    .map(List::of)
                    .orElse(DEFAULT_FRAMES);
        }

        private List<String> departures() {
            if (config.isGiven()
                    && reclaimer == null
                    && config.find(PoolKeys.RECLAIMER).isEmpty()) {
                return List.of(UserText.escape(config
                        + " names no reclaimer, so this replay uses demand where the library would use kswapd."));
            }
            return List.of();
        }
    }
}
