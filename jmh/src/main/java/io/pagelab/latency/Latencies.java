package io.pagelab.latency;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.HdrHistogram.Histogram;

/** The histograms of a run, in nanoseconds to three significant digits. Callers only read them. */
public final class Latencies {
    private static final int SIGNIFICANT_DIGITS = 3;

    private final Histogram all = newHistogram();
    private final Map<Kind, Histogram> byKind = new EnumMap<>(Kind.class);
    private final Map<Kind, Histogram> services = new EnumMap<>(Kind.class);
    private final Histogram driverDelays = newHistogram();
    private final Histogram withoutDriverDelays = newHistogram();
    private long busyNanos;

    Latencies(Operations operations) {
        for (Kind kind : Kind.values()) {
            byKind.put(kind, newHistogram());
            services.put(kind, newHistogram());
        }
        long[] ends = new long[operations.threads()];
        long[] punctualEnds = new long[operations.threads()];
        for (int operation = 0; operation < operations.count(); operation++) {
            Kind kind = operations.kind(operation);
            long latency = operations.latency(operation);
            all.recordValue(latency);
            of(kind).recordValue(latency);
            if (kind == Kind.UNSERVED) {
                withoutDriverDelays.recordValue(latency);
                continue;
            }
            int thread = operation % ends.length;
            long due = operations.due(operation);
            long service = operations.service(operation);
            busyNanos += service;
            service(kind).recordValue(service);
            driverDelays.recordValue(operations.begun(operation) - Math.max(due, ends[thread]));
            ends[thread] = due + latency;
            punctualEnds[thread] = Math.max(due, punctualEnds[thread]) + service;
            withoutDriverDelays.recordValue(punctualEnds[thread] - due);
        }
    }

    static Histogram newHistogram() {
        return new Histogram(SIGNIFICANT_DIGITS);
    }

    /** Of every operation, from when it was due. */
    public Histogram all() {
        return all;
    }

    /** From when they were due, so a hit that queued behind a stall is a slow hit. */
    public Histogram of(Kind kind) {
        return Objects.requireNonNull(byKind.get(kind));
    }

    /** From when they began: all that a closed loop would see. */
    public Histogram service(Kind kind) {
        return Objects.requireNonNull(services.get(kind));
    }

    /** How late each operation began although its thread was free, as when that had lost its processor. */
    public Histogram driverDelays() {
        return driverDelays;
    }

    /** What {@link #all} would hold, had each operation taken as long but begun as early as it could. */
    public Histogram withoutDriverDelays() {
        return withoutDriverDelays;
    }

    /** Summed over threads. */
    long busyNanos() {
        return busyNanos;
    }
}
