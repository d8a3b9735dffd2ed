package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;
import static java.util.Objects.requireNonNullElse;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.error.PoolException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.PageContents;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** What the runs of one live study share: the accesses, the bytes, the pace and the user's settings. For one thread. */
final class LiveLab {
    static final Set<Setting> SETTINGS =
            Set.of(Setting.TRACE, Setting.FRAMES, Setting.CONFIG, Setting.RATE, Setting.TIME);

    private static final int SMALLEST_PAGE = 64;
    private static final int LARGEST_PAGE = 1 << 20;
    private static final long MOST_BYTES = 4L << 30;

    /** One pool to measure: how it differs from the others, and how its row is made. */
    record Run<R>(String name, Consumer<PoolBuilder> settings, Function<LivePool, R> measure) {}

    private final StudyRequest request;
    private final Script script;
    private final PageContents contents;
    private final int rate;
    private final Duration time;

    /** The other arguments hold where the request is silent. */
    LiveLab(StudyRequest request, String workload, int rate, Duration time) {
        this.request = request;
        this.rate = requireNonNullElse(request.live().rate(), rate);
        this.time = requireNonNullElse(request.live().time(), time);
        int pageSize = request.options().pageSize();
        if (pageSize < SMALLEST_PAGE || pageSize > LARGEST_PAGE) {
            throw new BadInputException("a live study takes pages of 64 bytes to 1MiB, not " + pageSize + " bytes");
        }
        script = Script.of(request, workload);
        if ((long) script.pages() * pageSize > MOST_BYTES) {
            throw new BadInputException(text(
                    "a live study writes every page, and %,d of %,d bytes are more than 4GiB; lower --page-size",
                    script.pages(), pageSize));
        }
        contents = new PageContents(pageSize, request.options().seed());
    }

    Script script() {
        return script;
    }

    PageContents contents() {
        return contents;
    }

    int rate() {
        return rate;
    }

    Duration time() {
        return time;
    }

    /** One after the other, each on a pool of its own. */
    <R> List<R> measure(List<Run<R>> runs) {
        return IntStream.range(0, runs.size())
                .mapToObj(index -> measure(runs.get(index), index, runs.size()))
                .toList();
    }

    /** The sentences that end every live study's method. */
    String terms() {
        ConfigFile config = request.live().config();
        return text(
                "An operation reads a page of %,d bytes and checks it, a write then rewrites it, and both are timed from when they were due."
                        + " Each pool was filled and warmed up, and then measured for %,d ms%s."
                        + " This ran in real time on %s, so the figures vary from run to run.",
                contents.pageSize(),
                time.toMillis(),
                config.isGiven() ? " with the settings of " + config : "",
                Words.counted(Runtime.getRuntime().availableProcessors(), "processor"));
    }

    private <R> R measure(Run<R> run, int index, int runs) {
        ObjDoubleConsumer<String> progress =
                (doing, share) -> request.progress().accept(run.name() + ", " + doing, (index + share) / runs);
        DaemonClock daemons = new DaemonClock();
        try (PagePool pool = open(run)) {
            R row = run.measure().apply(new LivePool(this, pool, daemons, progress));
            pool.checkInvariants();
            return row;
        } catch (PoolException | IllegalStateException failure) {
            throw new StudyFailedException(run.name(), failure);
        }
    }

    private PagePool open(Run<?> run) {
        try {
            PoolBuilder builder = PagePool.builder().set("expectedPages", String.valueOf(script.pages()));
            request.live().config().applyTo(builder).pageSize(contents.pageSize());
            run.settings().accept(builder);
            return builder.open();
        } catch (IllegalArgumentException refused) {
            throw new BadInputException(run.name() + ": " + refused.getMessage(), refused);
        }
    }
}
