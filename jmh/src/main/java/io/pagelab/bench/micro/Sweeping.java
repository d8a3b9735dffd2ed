package io.pagelab.bench.micro;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.evict.PolicyView;
import io.pagelab.harness.Internals;
import io.pagelab.policy.Clock;
import io.pagelab.policy.mglru.Mglru;
import io.pagelab.policy.mglru.MglruSettings;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.table.Tables;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** What it costs a policy to learn which pages are in use. Each thread has a pool, and uses pages between timed calls. */
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.SECONDS)
@SuppressWarnings("NullAway.Init") // JMH calls the set-ups.
public class Sweeping {
    private static final int FRAMES = 16_384;
    private static final int LEAVES = 512;

    /** The least there is, since no benchmark here reads a page. */
    private static final int SMALL_PAGE = 64;

    /** A full pool under {@code clock}, with a random half of its pages in use. As a pass, it lets no victim go. */
    @State(Scope.Thread)
    public static class Circle implements ReclaimPass {
        final int[] used = new SplittableRandom(1)
                .ints(0, FRAMES)
                .distinct()
                .limit(FRAMES / 2)
                .toArray();
        Clock clock;
        Pages pages;
        int offered;

        @Setup
        public void open() {
            pages = new Pages(FRAMES, view -> clock = new Clock(view, true));
            pages.use(IntStream.range(0, FRAMES).toArray());
            boolean _ = clock.reclaim(this);
        }

        @Setup(Level.Invocation)
        public void use() {
            pages.use(used);
            offered = 0;
        }

        @TearDown
        public void checkAndClose() {
            pages.pool.close();
            if (offered != FRAMES - used.length) {
                throw new IllegalStateException("one lap offered " + offered + " victims, not half of the pages");
            }
        }

        @Override
        public int priority() {
            return 0;
        }

        @Override
        public int budget() {
            return FRAMES;
        }

        /** As many as {@code kswapd} asks for at a time. */
        @Override
        public int wanted() {
            return 32;
        }

        @Override
        public boolean evict(int frame) {
            offered++;
            return false;
        }

        @Override
        public boolean writeBack(int frame) {
            return false;
        }

        @Override
        public int[] scratch() {
            throw new UnsupportedOperationException("a clock collects no victims");
        }
    }

    /** A sparse space under {@code mglru}. A quarter of the pages of 16 leaves are in use; the other leaves lie idle. */
    @State(Scope.Thread)
    public static class Space {
        final int[] used =
                IntStream.range(0, 16 * Tables.ENTRIES / 4).map(i -> 4 * i).toArray();
        boolean filter;
        Mglru mglru;
        Pages pages;

        @Setup
        public void open(BenchmarkParams benchmark) {
            filter = benchmark.getBenchmark().endsWith("agingFiltered");
            var settings = new MglruSettings(MglruSettings.DEFAULT.swappiness(), true, false, false, filter);
            pages = new Pages(LEAVES * Tables.ENTRIES, view -> mglru = new Mglru(view, settings));
            pages.use(IntStream.range(0, LEAVES)
                    .map(leaf -> leaf * Tables.ENTRIES)
                    .toArray());
            use();
            mglru.age(); // The first walk has no filter yet.
        }

        @Setup(Level.Invocation)
        public void use() {
            pages.use(used);
        }

        @TearDown
        public void checkAndClose() {
            long skipped = pages.pool.statistics().policyCounters().getOrDefault("tablesSkipped", 0L);
            pages.pool.close();
            if (filter != (skipped > 0)) {
                throw new IllegalStateException("the walks skipped " + skipped + " tables");
            }
        }
    }

    /** One region in a pool that never has to evict. */
    static final class Pages {
        final PagePool pool;
        private final Region region;
        private final Handle handle;

        Pages(int count, Function<PolicyView, Policy> policy) {
            pool = PagePool.builder()
                    .frames(FRAMES)
                    .pageSize(SMALL_PAGE)
                    .set("expectedPages", String.valueOf(count))
                    .policy(host -> policy.apply((PolicyView) host))
                    .reclaimer("demand")
                    .store("memory")
                    .open();
            region = pool.mapAnonymous((long) count * SMALL_PAGE);
            handle = pool.newHandle();
        }

        void use(int[] pages) {
            Internals.touch(handle, region, pages, 0, pages.length, _ -> {});
        }
    }

    /** One operation is the hand's visit to one frame. */
    @Benchmark
    @OperationsPerInvocation(FRAMES)
    public boolean clockSweep(Circle circle) {
        return circle.clock.reclaim(circle);
    }

    /** One operation is one leaf table, walked or skipped. */
    @Benchmark
    @OperationsPerInvocation(LEAVES)
    public void agingFiltered(Space space) {
        space.mglru.age();
    }

    @Benchmark
    @OperationsPerInvocation(LEAVES)
    public void agingUnfiltered(Space space) {
        space.mglru.age();
    }
}
