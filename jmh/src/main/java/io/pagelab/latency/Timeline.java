package io.pagelab.latency;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The free frames, stalls and latencies of a run against its time, in nanoseconds from its start. Immutable. */
public final class Timeline {
    /**
     * One stretch of time.
     *
     * @param stalls that began within it
     * @param worstLatency of the operations that fell due within it; 0 if none did
     */
    public record Slice(long start, int fewestFree, int mostFree, int stalls, long worstLatency) {}

    private final Operations operations;
    private final FreeFrames free;

    Timeline(Operations operations, FreeFrames free) {
        this.operations = operations;
        this.free = free;
    }

    /** How often the free frames were sampled. */
    public long tickNanos() {
        return free.tickNanos();
    }

    /** The operation that spent longest in a stall, if any did. */
    public OptionalInt longestStall() {
        return IntStream.range(0, operations.count())
                .filter(operation -> operations.kind(operation) == Kind.STALL)
                .reduce((one, other) -> operations.service(other) > operations.service(one) ? other : one);
    }

    /** Cuts the time from {@code from} to {@code to}, both included, into slices of that width. */
    public List<Slice> slices(long from, long to, long width) {
        int count = Math.toIntExact((to - from) / width + 1);
        int[] stalls = new int[count];
        long[] worst = new long[count];
        for (int operation = 0; operation < operations.count(); operation++) {
            long due = operations.due(operation);
            if (due >= from && due <= to) {
                int slice = (int) ((due - from) / width);
                worst[slice] = Math.max(worst[slice], operations.latency(operation));
            }
            long begun = operations.begun(operation);
            if (operations.kind(operation) == Kind.STALL && begun >= from && begun <= to) {
                stalls[(int) ((begun - from) / width)]++;
            }
        }
        return IntStream.range(0, count)
                .mapToObj(slice -> {
                    long start = from + slice * width;
                    IntSummaryStatistics levels = free.between(start, start + width);
                    return new Slice(start, levels.getMin(), levels.getMax(), stalls[slice], worst[slice]);
                })
                .toList();
    }
}
