package io.pagelab.replay.load;

import io.pagelab.replay.input.BadInputException;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The trace's own times, perhaps played faster or slower. Immutable. */
public final class Timestamps implements Arrivals {
    /** A longer step back is where two traces were joined. A shorter one is a thread that was overtaken. */
    private static final long LONGEST_DISORDER = 1_000_000_000;

    /** A longer trace has a damaged number or the wrong unit. */
    private static final long LONGEST_SPAN = Duration.ofDays(36_500).toNanos();

    /** From 0, never falling. */
    private final long[] nanos;

    private final int first;
    private final double speed;

    private Timestamps(long[] nanos, int first, double speed) {
        this.nanos = nanos;
        this.first = first;
        this.speed = speed;
    }

    /**
     * Takes over a trace's times, and mends them in place. Returns null if they never advance.
     *
     * @param notes gets a sentence for each kind of mending
     */
    static @Nullable Timestamps of(long[] nanos, long unitNanos, Consumer<String> notes) {
        int disordered = straighten(nanos);
        if (nanos[nanos.length - 1] == 0) {
            notes.accept("The trace's timestamps never advance, so they are not used.");
            return null;
        }
        if (disordered > 0) {
            notes.accept(String.format(
                    Locale.ROOT,
                    "The trace's time runs backwards at %,d of its accesses. Each is due with the one before it.",
                    disordered));
        }
        long tick = unitNanos;
        for (long time : nanos) {
            while (time % tick != 0) {
                tick /= 10;
            }
        }
        if (spreadTies(nanos, tick) && tick > 1) {
            notes.accept("The trace tells the time in steps of " + Spans.text(tick)
                    + ", so accesses that share a step are spread evenly over it.");
        }
        return new Timestamps(nanos, 0, 1);
    }

    /** The same shape, stretched or squeezed to this mean rate. */
    public Timestamps atRate(double rate) {
        Arrivals.checkRate(rate);
        return atSpeed(speed * rate / rate());
    }

    /** As a multiple of the trace's own. */
    double speed() {
        return speed;
    }

    Timestamps atSpeed(double newSpeed) {
        return new Timestamps(nanos, first, newSpeed);
    }

    @Override
    public long dueNanos(int operation) {
        return (long) ((nanos[first + operation] - nanos[first]) / speed);
    }

    /** At the trace's own speed. */
    Duration span() {
        return Duration.ofNanos(nanos[nanos.length - 1]);
    }

    /** Over all that was read of the trace. */
    @Override
    public double rate() {
        return speed * (nanos.length - 1) * 1e9 / nanos[nanos.length - 1];
    }

    @Override
    public Timestamps from(int operation) {
        return new Timestamps(nanos, first + operation, speed);
    }

    @Override
    public String describe() {
        return String.format(
                Locale.ROOT,
                "the trace's own timestamps%s, on average %,.0f operations a second",
                speed == 1 ? "" : String.format(Locale.ROOT, " at %,.2f times their speed", speed),
                rate());
    }

    /** Makes the times start at 0 and never fall. Returns how many were out of order. */
    private static int straighten(long[] nanos) {
        long latest = nanos[0];
        long elapsed = 0;
        int disordered = 0;
        for (int index = 0; index < nanos.length; index++) {
            long step = nanos[index] - latest;
            if (step > LONGEST_SPAN - elapsed) {
                throw new BadInputException(String.format(
                        Locale.ROOT,
                        "by access %,d, the trace's timestamps span more than a century; check --time-unit, or give --time-column none",
                        index + 1));
            }
            if (step >= 0 || step < -LONGEST_DISORDER) {
                latest = nanos[index];
            }
            disordered += step < 0 ? 1 : 0;
            elapsed += Math.max(0, step);
            nanos[index] = elapsed;
        }
        return disordered;
    }

    /** Returns whether there were any. Otherwise a coarse clock would turn every tick into a burst. */
    private static boolean spreadTies(long[] nanos, long tick) {
        boolean tied = false;
        for (int from = 0, to = 1; from < nanos.length; from = to++) {
            while (to < nanos.length && nanos[to] == nanos[from]) {
                to++;
            }
            for (int index = from + 1; index < to; index++) {
                nanos[index] += tick * (index - from) / (to - from);
                tied = true;
            }
        }
        return tied;
    }
}
