package io.pagelab.replay.load;

import io.pagelab.replay.trace.TimeOptions;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a user said about when operations are due. The trace's timestamps, and then the defaults, fill in the rest.
 *
 * @param rate the mean, in operations a second
 * @param shape turns a rate into arrivals, in place of any timestamps
 */
public record Pace(@Nullable Double rate, @Nullable DoubleFunction<Arrivals> shape, TimeOptions times) {
    public static final DoubleFunction<Arrivals> STEADY = Arrivals.Steady::new;
    public static final DoubleFunction<Arrivals> BURSTS =
            rate -> new Arrivals.Bursts(rate, Arrivals.DEFAULT_BURST, Arrivals.DEFAULT_PERIOD);

    /** A trace that is slower and longer than this would give a run of seconds too few operations for a p99. */
    private static final double SPARSE_RATE = 1000;

    private static final Duration SPARSE_SPAN = Duration.ofMinutes(10);

    public Pace {
        if (rate != null) {
            Arrivals.checkRate(rate);
        }
        if (shape != null) {
            Arrivals _ = shape.apply(Arrivals.DEFAULT_RATE); // A bad shape is refused before the trace is read.
            times = TimeOptions.NONE;
        }
    }

    /**
     * The arrivals of a workload.
     *
     * @param excerpt read with {@link #times}
     * @param notes gets a sentence for each default that is used
     */
    public Arrivals of(Excerpt excerpt, DoubleFunction<Arrivals> defaultShape, Consumer<String> notes) {
        excerpt.notes().forEach(notes);
        Timestamps own = excerpt.timestamps().orElse(null);
        if (own != null) {
            return rate != null ? own.atRate(rate) : atOwnSpeed(own, notes);
        }
        Arrivals arrivals =
                Objects.requireNonNullElse(shape, defaultShape).apply(rate != null ? rate : Arrivals.DEFAULT_RATE);
        if (rate == null || shape == null) {
            String silent = rate != null
                    ? "shape (--bursts)"
                    : shape != null ? "rate (--rate)" : "rate (--rate) and shape (--bursts)";
            notes.accept((shape == null ? "Without timestamps, the" : "The") + " default " + silent + " applied: "
                    + arrivals.describe() + ".");
        }
        return arrivals;
    }

    private static Arrivals atOwnSpeed(Timestamps own, Consumer<String> notes) {
        if (own.rate() >= SPARSE_RATE || own.span().compareTo(SPARSE_SPAN) <= 0) {
            return own;
        }
        notes.accept(String.format(
                Locale.ROOT,
                "At its own %,.1f operations a second the trace is too sparse to measure, so it is played at the default rate (--rate) of %,d.",
                own.rate(),
                Arrivals.DEFAULT_RATE));
        return own.atRate(Arrivals.DEFAULT_RATE);
    }
}
