package io.pagelab.replay.study;

import static io.pagelab.replay.study.Words.text;
import static java.util.Objects.requireNonNullElse;

import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.error.PoolException;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.load.Pacer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * Measures pools that never evict, in real time. They take turns, round after round, so that neither the JIT's progress
 * nor a busy spell of the machine favours one. For one thread.
 */
final class Rounds {
    static final int COUNT = 5;

    private static final int SMALLEST_PAGE = 64;
    private static final int LARGEST_PAGE = 16 << 10;
    private static final Duration TIME = Duration.ofMillis(500);

    /** One kind of pool, and how to measure it for a while. */
    record Entrant<T>(String name, Consumer<PoolBuilder> settings, BiFunction<PagePool, Duration, T> trial) {}

    private final StudyRequest request;
    private final int pageSize;
    private final Duration time;

    Rounds(StudyRequest request) {
        this.request = request;
        this.pageSize = request.options().pageSize();
        this.time = requireNonNullElse(request.live().time(), TIME);
        if (pageSize < SMALLEST_PAGE || pageSize > LARGEST_PAGE) {
            throw new BadInputException("this study takes pages of 64 bytes to 16KiB, not " + pageSize + " bytes");
        }
    }

    /** Returns the trials of each entrant. A first round only warms up. */
    <T> List<List<T>> run(List<Entrant<T>> entrants) {
        List<List<T>> trials =
                entrants.stream().<List<T>>map(_ -> new ArrayList<>()).toList();
        // The JIT compiles hits specially for the first pool that is open. This one keeps that place from the entrants.
        try (PagePool _ =
                PagePool.builder().frames(1).reclaimer("demand").store("memory").open()) {
            int turns = (COUNT + 1) * entrants.size();
            for (int turn = 0; turn < turns; turn++) {
                Entrant<T> entrant = entrants.get(turn % entrants.size());
                request.progress().accept(entrant.name(), (double) turn / turns);
                T trial = measure(entrant);
                if (turn >= entrants.size()) {
                    trials.get(turn % entrants.size()).add(trial);
                }
            }
        }
        return trials;
    }

    /** The sentences that end the study's method. */
    String terms() {
        ConfigFile config = request.live().config();
        return text(
                "Pages had %,d bytes, and nothing was evicted. After a round to warm up, the pools took turns for %d rounds,"
                        + " %,d ms each in all%s. A figure is the median of the rounds, and a difference counts only if their ranges are apart."
                        + " This ran in real time on %s, so the figures vary from run to run.",
                pageSize,
                COUNT,
                time.toMillis(),
                config.isGiven() ? ", with the settings of " + config : "",
                Words.counted(Runtime.getRuntime().availableProcessors(), "processor"));
    }

    private <T> T measure(Entrant<T> entrant) {
        Pacer.stopIfInterrupted();
        try (PagePool pool = open(entrant)) {
            T trial = entrant.trial().apply(pool, time.dividedBy(COUNT));
            pool.checkInvariants();
            return trial;
        } catch (PoolException | IllegalStateException failure) {
            throw new StudyFailedException(entrant.name(), failure);
        }
    }

    private PagePool open(Entrant<?> entrant) {
        try {
            PoolBuilder builder = request.live().config().applyTo(PagePool.builder());
            entrant.settings()
                    .accept(builder.pageSize(pageSize).reclaimer("demand").store("memory"));
            return builder.open();
        } catch (IllegalArgumentException refused) {
            throw new BadInputException(entrant.name() + ": " + refused.getMessage(), refused);
        }
    }
}
