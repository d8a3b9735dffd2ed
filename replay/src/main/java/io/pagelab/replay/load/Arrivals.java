package io.pagelab.replay.load;

import io.pagelab.replay.input.BadInputException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Locale;

/** When each operation is due, whatever became of those before it. Immutable. */
public sealed interface Arrivals permits Arrivals.Steady, Arrivals.Bursts, Timestamps {
    /** Operations a second, where neither the user nor the trace says. */
    int DEFAULT_RATE = 20_000;

    int HIGHEST_RATE = 100_000_000;

    /** The shape where bursts are wanted and none is given: five times the mean rate, ten times a second. */
    Duration DEFAULT_BURST = Duration.ofMillis(20);

    Duration DEFAULT_PERIOD = Duration.ofMillis(100);

    /** Nanoseconds after operation 0. It never falls as {@code operation} rises. */
    long dueNanos(int operation);

    /** Operations a second, on average. */
    double rate();

    /** For a reader, as in "a steady 20,000 operations a second". */
    String describe();

    /** The arrivals of a stretch that begins at this operation. A made-up shape starts afresh. */
    default Arrivals from(int operation) {
        return this;
    }

    record Steady(double rate) implements Arrivals, Serializable {
        public Steady {
            checkRate(rate);
        }

        @Override
        public long dueNanos(int operation) {
            return (long) (operation * 1e9 / rate);
        }

        @Override
        public String describe() {
            return String.format(Locale.ROOT, "a steady %,.0f operations a second", rate);
        }
    }

    /** All the operations of each {@code period} are due evenly within its first {@code burst}. */
    record Bursts(double rate, Duration burst, Duration period) implements Arrivals, Serializable {
        private static final Duration LONGEST_PERIOD = Duration.ofHours(1);

        public Bursts {
            checkRate(rate);
            if (!burst.isPositive() || burst.compareTo(period) > 0 || period.compareTo(LONGEST_PERIOD) > 0) {
                throw new BadInputException("a burst must last above zero and no longer than its period,"
                        + " which is at most an hour, as in 20ms/100ms");
            }
        }

        @Override
        public long dueNanos(int operation) {
            long steady = (long) (operation * 1e9 / rate);
            long intoPeriod = steady % period.toNanos();
            return steady - intoPeriod + (long) (intoPeriod / crowding());
        }

        /** Operations a second within a burst. */
        public double peakRate() {
            return rate * crowding();
        }

        @Override
        public String describe() {
            return String.format(
                    Locale.ROOT,
                    "%,.0f operations a second, in bursts of %s every %s (%,.0f a second within one)",
                    rate,
                    Spans.text(burst.toNanos()),
                    Spans.text(period.toNanos()),
                    peakRate());
        }

        private double crowding() {
            return (double) period.toNanos() / burst.toNanos();
        }
    }

    /** Throws {@link BadInputException} unless it is from 1 to {@link #HIGHEST_RATE}. */
    static void checkRate(double rate) {
        if (!(rate >= 1 && rate <= HIGHEST_RATE)) {
            throw new BadInputException(String.format(
                    Locale.ROOT, "the rate must be from 1 to %,d operations a second, not %,.0f", HIGHEST_RATE, rate));
        }
    }
}
