package io.pagelab.latency;

import io.pagelab.Handle;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.Scenario;
import java.util.function.LongUnaryOperator;

/**
 * One thread's share of a scenario. It notes each operation in arrays that are ready beforehand, so that measuring
 * allocates nothing. For one thread at a time.
 */
final class Lane implements Pacer.Plan {
    final long[] latencies;
    final long[] services;
    final byte[] kinds;

    private final Scenario scenario;
    private final int first;
    private final Pages pages;
    private final Handle handle;
    private final LongUnaryOperator chore;
    private long faults;
    private long stalls;
    private int served;
    private long end;

    /** {@code chore} is told the time between operations, and returns how long it can wait for the next call. */
    Lane(Scenario scenario, int first, Pages pages, Handle handle, LongUnaryOperator chore) {
        this.scenario = scenario;
        this.first = first;
        this.pages = pages;
        this.handle = handle;
        this.chore = chore;
        int count = Math.ceilDiv(Math.max(0, scenario.operations() - first), scenario.threads());
        latencies = new long[count];
        services = new long[count];
        kinds = new byte[count];
    }

    void run(Pacer pacer, long start, long cutOff) {
        faults = handle.faults(); // The first use of a handle is slow.
        end = pacer.run(this, kinds.length, start, cutOff);
        for (int index = served; index < kinds.length; index++) {
            latencies[index] = end - dueNanos(index);
            kinds[index] = Operations.code(Kind.UNSERVED);
        }
    }

    /** When its last operation ended. */
    long end() {
        return end;
    }

    @Override
    public long dueNanos(long index) {
        return scenario.dueNanos(operation(index));
    }

    @Override
    public void perform(long index) {
        int operation = operation(index);
        pages.access(handle, scenario.page(operation), scenario.isWrite(operation), operation);
    }

    @Override
    public void ended(long index, long due, long begun, long ended) {
        Kind kind = handle.directReclaims() != stalls ? Kind.STALL : handle.faults() != faults ? Kind.FAULT : Kind.HIT;
        faults = handle.faults();
        stalls = handle.directReclaims();
        latencies[served] = ended - due;
        services[served] = ended - begun;
        kinds[served++] = Operations.code(kind);
        long _ = chore.applyAsLong(ended);
    }

    @Override
    public long idle(long now, long untilDue) {
        return Math.min(untilDue, chore.applyAsLong(now));
    }

    private int operation(long index) {
        return first + (int) index * scenario.threads();
    }
}
