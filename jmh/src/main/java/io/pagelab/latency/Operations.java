package io.pagelab.latency;

import io.pagelab.replay.load.Scenario;
import java.util.List;

/** How each timed operation of a run went, in the order in which they were due. Times are nanoseconds. Immutable. */
@SuppressWarnings("EnumOrdinal") // A byte an operation, and no card for the collector to mark.
public final class Operations {
    private static final List<Kind> KINDS = List.of(Kind.values());

    private final Scenario scenario;
    private final long[][] latencies;
    private final long[][] services;
    private final byte[][] kinds;

    /** By thread, and then by the thread's own count of operations. It keeps the arrays. */
    Operations(Scenario scenario, long[][] latencies, long[][] services, byte[][] kinds) {
        this.scenario = scenario;
        this.latencies = latencies;
        this.services = services;
        this.kinds = kinds;
    }

    static byte code(Kind kind) {
        return (byte) kind.ordinal();
    }

    public int count() {
        return scenario.operations();
    }

    public int threads() {
        return kinds.length;
    }

    public long due(int operation) {
        return scenario.dueNanos(operation);
    }

    /** From when it was due until it ended. */
    public long latency(int operation) {
        return latencies[operation % threads()][operation / threads()];
    }

    /** The part of its latency that it spent in the pool. */
    public long service(int operation) {
        return services[operation % threads()][operation / threads()];
    }

    public long begun(int operation) {
        return due(operation) + latency(operation) - service(operation);
    }

    public Kind kind(int operation) {
        return KINDS.get(kinds[operation % threads()][operation / threads()]);
    }
}
