package io.pagelab.bench.snapshot;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One operation is one snapshot of a resident space. Checking it and closing it are not timed. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(2)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter and calls the set-ups.
public class Snapshot {
    private static final int PAGE = 4096;
    private static final long MEBIBYTE = 1 << 20;

    @Param("1024")
    int mebibytes;

    /** A space whose every page holds its own offset, in a pool with room for a copy. */
    @State(Scope.Benchmark)
    public static class Pooled {
        PagePool pool;
        Handle handle;
        AddressSpace space;
        Region region;
        AddressSpace snapshot;
        boolean isCopy;

        @Setup
        public void fill(Snapshot settings) {
            long size = settings.mebibytes * MEBIBYTE;
            pool = PagePool.builder()
                    .memory(2 * size)
                    .pageSize(PAGE)
                    .reclaimer("demand")
                    .swapLimit(0)
                    .open();
            handle = pool.newHandle();
            space = pool.newSpace();
            region = space.mapAnonymous(size);
            for (long offset = 0; offset < size; offset += PAGE) {
                handle.putLong(region, offset, offset);
            }
        }

        @TearDown(Level.Invocation)
        public void checkAndClose() {
            Region taken = snapshot.regions().getFirst();
            for (long offset = 0; offset < region.size(); offset += PAGE) {
                require(handle.getLong(taken, offset) == offset, "the snapshot has a wrong page");
            }
            PoolStatistics counts = pool.statistics();
            require(counts.evictions() == 0, "a page was evicted");
            require(isCopy || counts.residentFrames() == region.pages(), "the fork copied a page");
            snapshot.close();
        }

        @TearDown
        public void close() {
            pool.close();
        }
    }

    /** Two segments that the system has already backed with memory. */
    @State(Scope.Benchmark)
    public static class Raw {
        Arena arena;
        MemorySegment from;
        MemorySegment to;

        @Setup
        public void fill(Snapshot settings) {
            arena = Arena.ofShared();
            from = arena.allocate(settings.mebibytes * MEBIBYTE, PAGE).fill((byte) 1);
            to = arena.allocate(from.byteSize(), PAGE).fill((byte) 2);
        }

        @TearDown
        public void checkAndClose() {
            require(from.mismatch(to) < 0, "the copy differs");
            arena.close();
        }
    }

    @Benchmark
    public void fork(Pooled pooled) {
        pooled.snapshot = pooled.space.fork();
    }

    @Benchmark
    public void poolCopy(Pooled pooled) {
        pooled.isCopy = true;
        pooled.snapshot = pooled.pool.newSpace();
        Region copy = pooled.snapshot.mapAnonymous(pooled.region.size());
        for (long page = 0; page < copy.pages(); page++) {
            try (PinnedPage original = pooled.handle.pinForReading(pooled.region, page)) {
                pooled.handle.write(copy, page * PAGE, original.segment());
            }
        }
    }

    @Benchmark
    public void rawCopy(Raw raw) {
        raw.to.copyFrom(raw.from);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalStateException(otherwise);
        }
    }
}
