package io.pagelab.bench.micro;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.memory.Memory;
import io.pagelab.memory.NativeMemory;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** The steps from an offset to a frame, over so few pages that the processor's first cache holds all that they read. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-ups.
public class Translation {
    private static final int PAGES = 8;
    private static final int FRAMES = 256;

    /** Pages this far apart share one line of any direct-mapped TLB of up to 4,096 lines. */
    private static final long PAGES_APART = 4096L * Tables.ENTRIES;

    /** One pool for all threads, as an application has. */
    @State(Scope.Benchmark)
    public static class Pool {
        final Queue<Pages> users = new ConcurrentLinkedQueue<>();
        PagePool pool;

        @Setup
        public void open(BenchmarkParams benchmark) {
            pool = PagePool.builder()
                    .frames(FRAMES + 4 * PAGES * benchmark.getThreads())
                    .reclaimer("demand")
                    .swapLimit(0)
                    .open();
        }

        @TearDown
        public void checkAndClose(BenchmarkParams benchmark) {
            long misses = pool.statistics().tlbMisses();
            long visits = users.stream().mapToLong(user -> user.visits).sum();
            pool.close();
            // Filling the pages takes a few misses too.
            if (isMeantToMiss(benchmark) ? misses < visits : misses > (long) FRAMES * users.size()) {
                throw new IllegalStateException(misses + " TLB misses in " + visits + " accesses");
            }
        }
    }

    /** A thread's own pages, which it visits in turn: neighbours, unless the benchmark is {@link #tlbMiss}. */
    @State(Scope.Thread)
    public static class Pages {
        Handle handle;
        Region region;
        long stride;
        long visits;

        @Setup
        public void fill(Pool shared, BenchmarkParams benchmark) {
            stride = isMeantToMiss(benchmark) ? PAGES_APART : 1;
            shared.users.add(this);
            handle = shared.pool.newHandle();
            region = shared.pool.mapAnonymous(PAGES * stride * PAGE_SIZE);
            for (int page = 0; page < PAGES; page++) {
                handle.putLong(region, page * stride * PAGE_SIZE, page);
            }
        }

        long next() {
            return (visits++ & (PAGES - 1)) * stride;
        }
    }

    /** A table of the pool's depth, by itself. */
    @State(Scope.Thread)
    public static class Tree {
        final Memory memory = new NativeMemory();
        final PageTable table =
                new PageTable(new Tables(memory, PAGES * PageTable.MAX_DEPTH, 1), PageTable.MAX_DEPTH, () -> {});
        long visits;

        @Setup
        public void fill() {
            for (int page = 0; page < PAGES; page++) {
                int _ = table.holdLeaf(next(), Entry.EMPTY);
            }
        }

        long next() {
            return (visits++ & (PAGES - 1)) * PAGES_APART;
        }

        @TearDown
        public void checkAndClose() {
            try (memory) {
                if (table.findLeaf(next()) == Entry.EMPTY) {
                    throw new IllegalStateException("the walk ended before its leaf");
                }
            }
        }
    }

    private static boolean isMeantToMiss(BenchmarkParams benchmark) {
        return benchmark.getBenchmark().endsWith("tlbMiss");
    }

    @Benchmark
    public long tlbHit(Pages pages) {
        return pages.handle.getLong(pages.region, pages.next() * PAGE_SIZE);
    }

    @Benchmark
    public long tlbMiss(Pages pages) {
        return pages.handle.getLong(pages.region, pages.next() * PAGE_SIZE);
    }

    @Benchmark
    public long tableWalk(Tree tree) {
        return tree.table.findLeaf(tree.next());
    }

    @Benchmark
    public void pinUnpin(Pages pages) {
        pages.handle.pinForReading(pages.region, pages.next()).close();
    }
}
