package io.pagelab.bench.micro;

import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.frame.FreeList;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * One operation allocates a frame and later frees it. They come in bursts that overflow a thread's batch, so frames move
 * to and from the list that all threads share, as many at a time as the benchmark's name says.
 */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@OperationsPerInvocation(Batching.BURST)
@SuppressWarnings("NullAway.Init") // JMH calls the set-ups.
public class Batching {
    static final int BURST = 1024;

    @State(Scope.Benchmark)
    public static class Shared {
        final Memory memory = new NativeMemory();
        FreeList list;

        @Setup
        public void open(BenchmarkParams benchmark) {
            list = new FreeList(memory, 0, 2 * BURST * benchmark.getThreads());
        }

        @TearDown
        public void close() {
            memory.close();
        }
    }

    @State(Scope.Thread)
    public static class Owner {
        final int[] held = new int[BURST];
        FrameBatch batch;

        @Setup
        public void open(Shared shared, BenchmarkParams benchmark) {
            int size = Integer.parseInt(benchmark.getBenchmark().replaceAll(".*\\D", ""));
            batch = new FrameBatch(shared.list, FrameBatch.Sizes.withBatch(size, 0, 1));
        }

        void allocateAndFree() {
            for (int i = 0; i < BURST; i++) {
                int frame = batch.take();
                held[i] = frame == Frames.NONE ? batch.refill(0) : frame;
                if (held[i] == Frames.NONE) {
                    throw new IllegalStateException("the free list has lost frames");
                }
            }
            for (int frame : held) {
                batch.give(frame);
            }
        }
    }

    @Benchmark
    public void freeBatch1(Owner owner) {
        owner.allocateAndFree();
    }

    @Benchmark
    public void freeBatch8(Owner owner) {
        owner.allocateAndFree();
    }

    @Benchmark
    public void freeBatch64(Owner owner) {
        owner.allocateAndFree();
    }
}
