package io.pagelab.latency;

import io.pagelab.config.PoolKeys;
import io.pagelab.replay.FrameCounts;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Arrivals;
import io.pagelab.replay.load.Excerpt;
import io.pagelab.replay.load.Pace;
import io.pagelab.replay.load.Scenario;
import io.pagelab.replay.load.Spans;
import io.pagelab.replay.load.StoreProfile;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One measurement of latency as a user asks for it, and the defaults for what they leave open.
 *
 * @param trace a file or a generator; null for a generated workload that suits the pool
 * @param frames as {@link FrameCounts} reads it; null for the size in the settings, or else a default
 * @param fileShare as for {@link Scenario#withFileShare}
 */
public record LatencyRequest(
        @Nullable String trace,
        @Nullable String frames,
        double fileShare,
        Duration time,
        Pace pace,
        int threads,
        WorkloadOptions options,
        ConfigFile settings) {
    private static final Duration LONGEST_TIME = Duration.ofHours(1);
    private static final Duration PREPARATION = Duration.ofSeconds(2);
    private static final int DEFAULT_BYTES = 64 << 20;
    private static final int PAGES_PER_FRAME = 4;
    private static final int SHARE_OF_TRACE = 10;

    public LatencyRequest {
        if (!time.isPositive() || time.compareTo(LONGEST_TIME) > 0) {
            throw new BadInputException("--time must be above zero and at most 60min");
        }
        LiveRun.checkPageSize(options.pageSize());
        Scenario.checkThreads(threads);
    }

    /**
     * Reads the workload, rehearses and measures. It throws as a {@link LiveRun} does.
     *
     * @param store is asked once the workload has been read, since measuring takes time
     * @param notes gets a sentence for each default and limit that mattered
     */
    public LiveResult run(Supplier<StoreProfile> store, Consumer<String> notes, ObjDoubleConsumer<String> progress) {
        Optional<FrameCounts> size = size();
        Workload workload = Workload.of(trace != null ? trace : generator(size), options);
        progress.accept("reading " + workload.name(), 0);
        Excerpt excerpt = Excerpt.of(workload, Excerpt.MOST_ACCESSES, pace.times());
        Arrivals arrivals = pace.of(excerpt, Pace.STEADY, notes);
        long poolFrames = size.map(given -> given.of(trace != null ? excerpt.pages() : defaultPages())
                        .getFirst())
                .orElse((long)
                        (trace != null
                                ? Math.max(Scenario.FEWEST_FRAMES, excerpt.pages() / SHARE_OF_TRACE)
                                : defaultFrames()));
        progress.accept("preparing the store", 0);
        Scenario whole = Scenario.of(excerpt, arrivals, poolFrames, options.pageSize(), threads, store.get());
        Scenario scenario = whole.first(time).withFileShare(fileShare);
        if (scenario.operations() == whole.operations()
                && whole.lengthNanos() + 1e9 / arrivals.rate() < 0.99 * time.toNanos()) {
            notes.accept(String.format(
                    Locale.ROOT,
                    "The run lasted %s and not %s, because %s.",
                    Spans.text(whole.lengthNanos()),
                    Spans.text(time.toNanos()),
                    excerpt.length() < Excerpt.MOST_ACCESSES
                            ? "the workload ended"
                            : String.format(Locale.ROOT, "a run holds at most %,d accesses", Excerpt.MOST_ACCESSES)));
        }
        progress.accept("warming up", 0);
        LiveRun.rehearse(scenario, settings);
        double timed = (double) time.toNanos() / estimate().toNanos();
        return LiveRun.run(scenario, settings, (doing, share) -> progress.accept(doing, 1 - timed * (1 - share)));
    }

    /** About how long {@link #run} takes. */
    public Duration estimate() {
        return time.plus(Rehearsal.limitFor(time)).plus(PREPARATION);
    }

    private Optional<FrameCounts> size() {
        return Optional.ofNullable(frames)
                .or(() -> settings.find(PoolKeys.FRAMES).map(String::valueOf))
                .or(() -> settings.find(PoolKeys.MEMORY).map(bytes -> bytes + "B"))
                .map(word -> FrameCounts.parse(List.of(word), options.pageSize()));
    }

    /** A share is of the default pool's pages. Any other size brings pages in proportion. */
    private String generator(Optional<FrameCounts> size) {
        long poolFrames = size.map(given -> given.of(defaultPages()).getFirst()).orElse((long) defaultFrames());
        Scenario.checkFrames(poolFrames);
        boolean isShare = frames != null && frames.strip().endsWith("%");
        double operations =
                Objects.requireNonNullElse(pace.rate(), (double) Arrivals.DEFAULT_RATE) * time.toNanos() / 1e9;
        return String.format(
                Locale.ROOT,
                "zipf:pages=%d,writes=0.3,accesses=%d",
                isShare ? defaultPages() : PAGES_PER_FRAME * poolFrames,
                Scenario.accessesFor((long) Math.ceil(operations), poolFrames));
    }

    private int defaultFrames() {
        return DEFAULT_BYTES / options.pageSize();
    }

    private int defaultPages() {
        return PAGES_PER_FRAME * defaultFrames();
    }
}
