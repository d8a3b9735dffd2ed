package io.pagelab.bench.suite;

import io.pagelab.replay.load.Pacer;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Control;
import org.openjdk.jmh.infra.ThreadParams;

/**
 * {@link PageAccess#mixed} at a fixed rate. Each operation is timed from when it was due, so a stall counts against all
 * that queue behind it. The score is just the rate reached; {@link LatencyProfiler} has the latencies.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
public class OpenLoop {
    public static final String NAME = "paced";
    public static final String RATE = "rate";

    /** Operations a second, of all threads together. */
    @Param("100000")
    long rate;

    private final Histogram latencies = LatencyProfiler.newHistogram();
    private double intervalNanos;
    private long start;
    private long served;

    @Setup(Level.Iteration)
    public void begin(ThreadParams threads) {
        intervalNanos = 1e9 * threads.getThreadCount() / rate;
        served = 0;
        latencies.reset();
    }

    @Benchmark
    public long paced(PageAccess access, Control control) throws IOException {
        // JMH also calls this while threads wait for each other, which is no part of the schedule.
        if (!control.startMeasurement || control.stopMeasurement) {
            return 0;
        }
        if (served == 0) {
            start = System.nanoTime();
        }
        long due = start + (long) (served++ * intervalNanos);
        Pacer.COURTEOUS.await(due);
        long value = access.mixed();
        latencies.recordValue(Math.clamp(System.nanoTime() - due, 0, LatencyProfiler.LONGEST_NANOS));
        return value;
    }

    @TearDown(Level.Iteration)
    public void end() {
        LatencyProfiler.add(latencies);
    }
}
