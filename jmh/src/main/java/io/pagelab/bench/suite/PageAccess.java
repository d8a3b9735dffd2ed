package io.pagelab.bench.suite;

import io.pagelab.bench.cache.Accessor;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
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
import org.openjdk.jmh.infra.ThreadParams;

/**
 * The benchmarks. One operation is one access to a page. A JVM opens one implementation, so the JIT inlines the
 * accessor, and every implementation pays the same for its key.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters and calls open.
public class PageAccess {
    /** The benchmark methods, in the order in which they run and are shown. */
    public static final List<String> BENCHMARKS = List.of("read", "write", "mixed", "scan", "pin", "copy");

    private static final double GOLDEN_SECTION = 0.6180339887;

    @Param("pagelab")
    String impl;

    @Param("100")
    int resident;

    @Param(PoolKeys.DEFAULT_POLICY)
    String policy;

    @Param("file")
    String store;

    @Param(Keys.DEFAULT_WORKLOAD)
    String workload;

    private Fixture fixture;
    private Accessor accessor;
    private int[] keys;
    private int pages;
    private int position;
    private int scanned;
    private int iteration;

    @Setup(Level.Trial)
    public void open() throws IOException {
        fixture = Fixture.acquire(
                new Variant(impl, resident, policy, store, workload),
                () -> Keys.draw(workload, WorkloadOptions.DEFAULT),
                null);
        accessor = fixture.cache().newAccessor();
        keys = fixture.keys().stream();
        pages = fixture.keys().pages();
    }

    /**
     * Spreads the threads evenly over the stream, at new places each time. Left alone they would form a convoy: one that
     * follows another hits on the pages that the other has just loaded, and so catches up.
     */
    @Setup(Level.Iteration)
    public void spreadOut(ThreadParams threads) {
        double place =
                (iteration++ * GOLDEN_SECTION + (double) threads.getThreadIndex() / threads.getThreadCount()) % 1;
        position = (int) (place * keys.length);
        scanned = (int) (place * pages);
    }

    @TearDown(Level.Trial)
    public void close() throws IOException {
        accessor.close();
        fixture.close();
    }

    @Benchmark
    public long read() throws IOException {
        return accessor.read(Keys.addressOf(nextKey()));
    }

    @Benchmark
    public void write() throws IOException {
        writeAt(Keys.addressOf(nextKey()));
    }

    /** A fifth of the keys, chosen at random, are writes. */
    @Benchmark
    public long mixed() throws IOException {
        int key = nextKey();
        if (Keys.isWrite(key)) {
            writeAt(Keys.addressOf(key));
            return 0;
        }
        return accessor.read(Keys.addressOf(key));
    }

    /** Reads one word of the next page, going round all pages in ascending order. */
    @Benchmark
    public long scan() throws IOException {
        int page = scanned;
        scanned = page + 1 == pages ? 0 : page + 1;
        return accessor.readInOrder(Keys.addressIn(page));
    }

    @Benchmark
    public long pin() throws IOException {
        return accessor.readPinned(Keys.addressOf(nextKey()));
    }

    @Benchmark
    public long copy() throws IOException {
        return accessor.copyPage(Keys.addressOf(nextKey()));
    }

    private int nextKey() {
        int index = position;
        position = index + 1 == keys.length ? 0 : index + 1;
        return keys[index];
    }

    private void writeAt(long address) throws IOException {
        accessor.write(address, Fixture.valueFor(address, position));
    }
}
