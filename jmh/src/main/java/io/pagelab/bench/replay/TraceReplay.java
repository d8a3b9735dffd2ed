package io.pagelab.bench.replay;

import io.pagelab.replay.Replay;
import io.pagelab.replay.ReplayOutcome;
import io.pagelab.replay.ReplayResult;
import io.pagelab.replay.model.Counts;
import io.pagelab.replay.model.Memory;
import io.pagelab.replay.model.PoolMemory;
import io.pagelab.replay.model.PoolSettings;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * One operation is one whole replay of accesses that are already parsed: it makes an empty memory, feeds it, takes its
 * counts and closes it. Counts that differ from those of {@link Replay} fail the run.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(3)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls parse.
public class TraceReplay {
    static final String PEER = "LinkedHashMap";
    static final String DEFAULT_TRACE = "zipf:pages=65536,accesses=2000000,writes=0";
    static final String DETECT = "detect";

    private static final PoolSettings ON_DEMAND = PoolSettings.of(PoolSettings.DEMAND);

    /** JMH turns this count into a rate, beside the score. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Replayed {
        public long accesses;
    }

    @Param(DEFAULT_TRACE)
    String trace;

    /** The format of a trace whose content does not tell it. */
    @Param(DETECT)
    String format;

    @Param({"10%", "30%"})
    String frames;

    /** The peer, or one of the pool's policies. */
    @Param({PEER, "clock"})
    String impl;

    private List<int[]> batches;
    private ReplayResult expected;

    /** What {@code pagelab replay} counts. The peer has to agree with its {@code lru}. */
    static ReplayResult reference(String trace, String format, String frames, String impl) {
        ReplayOutcome outcome = Replay.builder()
                .traces(List.of(trace))
                .options(options(format))
                .policies(List.of(impl.equals(PEER) ? "lru" : impl))
                .frames(List.of(frames))
                .build()
                .run((_, _) -> {});
        if (!outcome.failures().isEmpty()) {
            throw new IllegalStateException("the replay failed: " + outcome.failures());
        }
        return outcome.results().getFirst();
    }

    static WorkloadOptions options(String format) {
        return format.equals(DETECT) ? WorkloadOptions.DEFAULT : WorkloadOptions.DEFAULT.withFormat(format);
    }

    @Setup
    public void parse() {
        expected = reference(trace, format, frames, impl);
        try (PageSequence sequence = Workload.of(trace, options(format)).load(_ -> {})) {
            batches = IntStream.range(0, sequence.batchCount())
                    .mapToObj(sequence::batch)
                    .toList();
        }
    }

    @Benchmark
    public void replay(Replayed replayed) {
        try (Memory memory = newMemory()) {
            for (int[] batch : batches) {
                memory.replay(batch);
                replayed.accesses += batch.length;
            }
            check(memory.counts());
        }
    }

    void check(Counts counts) {
        if (counts.faults() != expected.faults() || counts.writeBacks() != expected.writeBacks()) {
            throw new IllegalStateException(impl + " has " + counts + ", but replay has " + expected);
        }
    }

    private Memory newMemory() {
        int pages = Math.toIntExact(expected.distinctPages());
        return impl.equals(PEER)
                ? new LinkedHashMapLru(pages, expected.frames())
                : new PoolMemory(ON_DEMAND, impl, pages, expected.frames());
    }
}
