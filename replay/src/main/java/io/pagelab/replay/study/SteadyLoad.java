package io.pagelab.replay.study;

import io.pagelab.replay.load.Pacer;
import java.time.Duration;
import org.HdrHistogram.Histogram;

/** One operation, repeated at a steady rate for as long as a study measures. For one thread. */
final class SteadyLoad implements Pacer.Plan {
    private static final int SIGNIFICANT_DIGITS = 3;

    /** A run that has fallen behind is cut off at this many times its length. */
    private static final int LONGEST_OVERRUN = 2;

    private final double interval;
    private final Runnable work;
    private final Histogram latencies = new Histogram(Duration.ofDays(1).toNanos(), SIGNIFICANT_DIGITS);
    private long lastEnded;
    private long busy;
    private long heldUp;

    private SteadyLoad(int rate, Runnable work) {
        this.interval = 1e9 / rate;
        this.work = work;
    }

    static Timing run(Pacer pacer, int rate, Duration time, Runnable operation) {
        SteadyLoad load = new SteadyLoad(rate, operation);
        long length = time.toNanos();
        long planned = Math.max(1, Math.round(length / load.interval));
        long end = pacer.run(load, planned, pacer.clock().getAsLong(), LONGEST_OVERRUN * length);
        return new Timing(load.latencies, length, Math.max(length, end), load.busy, load.heldUp);
    }

    @Override
    public long dueNanos(long operation) {
        return (long) (operation * interval);
    }

    @Override
    public void perform(long operation) {
        work.run();
    }

    @Override
    public void ended(long operation, long due, long begun, long ended) {
        heldUp += begun - Math.max(due, lastEnded);
        latencies.recordValue(ended - due);
        busy += ended - begun;
        lastEnded = ended;
    }
}
