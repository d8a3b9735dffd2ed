package io.pagelab.bench.count;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.spi.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;

/** Drives the pool through its public API. It counts something only if the {@link CountingLoader} loaded it. */
public final class PoolTrials implements Trials {
    private static final long NANOS_PER_ACCESS = 1000;

    private long now;

    @Override
    public double examinedPerEviction(String policy, Load load) {
        try (PagePool pool = stepped(load).policy(policy).open();
                Handle handle = pool.newHandle()) {
            Region region = pool.map(new Nowhere(), (long) load.dataPages() * PAGE_SIZE);
            var looks = new Looks();
            long evictionsBefore = 0;
            for (int access = 0; access < load.accesses(); access++) {
                if (access == load.accesses() / 2) {
                    evictionsBefore = pool.statistics().evictions();
                    Probes.watchLooks(looks);
                }
                perform(handle, region, load, access);
                stepReclaimer(pool);
            }
            return (double) looks.count() / (pool.statistics().evictions() - evictionsBefore);
        } finally {
            Probes.watchLooks(null);
        }
    }

    @Override
    public Sharing share(Load load, int cores) throws IOException {
        try (PagePool pool = stepped(load).open();
                Data data = new Data(pool, load)) {
            List<Handle> handles =
                    Stream.generate(pool::newHandle).limit(cores - 1).toList();
            var lines = new Lines();
            long faultsBefore = 0;
            for (int access = 0; access < load.accesses(); access++) {
                if (access == load.accesses() / 2) {
                    Probes.watchLines(null);
                    faultsBefore = pool.statistics().faults();
                    lines.startCounting();
                }
                Probes.watchLines(lines);
                lines.runOn(access % handles.size());
                perform(handles.get(access % handles.size()), data.region, load, access);
                lines.runOn(cores - 1);
                stepReclaimer(pool);
            }
            Probes.watchLines(null);
            double counted = Math.ceilDiv(load.accesses(), 2);
            return new Sharing(
                    (pool.statistics().faults() - faultsBefore) / counted,
                    lines.sharedWrites() / counted,
                    lines.sharedWritesOfBusiestLine() / counted,
                    lines.busiestWriter());
        } finally {
            Probes.watchLines(null);
        }
    }

    @Override
    public Swaps race(Load load, int threads) throws IOException, InterruptedException {
        try (PagePool pool = PagePool.builder().frames(load.frames()).open();
                Data data = new Data(pool, load)) {
            runTogether(pool, data.region, load, threads);
            long tried = Probes.swaps();
            long failed = Probes.failedSwaps();
            runTogether(pool, data.region, load, threads);
            double operations = (double) threads * load.accesses();
            return new Swaps((Probes.swaps() - tried) / operations, (Probes.failedSwaps() - failed) / operations);
        }
    }

    /** Each thread goes once round the load, from a place of its own. */
    private static void runTogether(PagePool pool, Region region, Load load, int threads) throws InterruptedException {
        var ready = new CyclicBarrier(threads);
        List<Callable<Boolean>> laps = new ArrayList<>();
        for (int thread = 0; thread < threads; thread++) {
            int first = load.accesses() / threads * thread;
            laps.add(() -> {
                ready.await();
                try (Handle handle = pool.newHandle()) {
                    for (int done = 0; done < load.accesses(); done++) {
                        perform(handle, region, load, (first + done) % load.accesses());
                    }
                }
                return true;
            });
        }
        try (ExecutorService team = Executors.newFixedThreadPool(threads)) {
            for (Future<Boolean> lap : team.invokeAll(laps)) {
                lap.get();
            }
        } catch (ExecutionException e) {
            throw new IllegalStateException("a counted thread failed: " + e.getCause(), e);
        }
    }

    private static void perform(Handle handle, Region region, Load load, int access) {
        if (load.isWrite(access)) {
            handle.putLong(region, load.address(access), access);
        } else {
            long _ = handle.getLong(region, load.address(access));
        }
    }

    private PoolBuilder stepped(Load load) {
        return PagePool.builder().frames(load.frames()).steppedBy(() -> now);
    }

    private void stepReclaimer(PagePool pool) {
        now += NANOS_PER_ACCESS;
        pool.stepReclaimer();
    }

    /** A region over a temporary file, with every page written and read once, as a benchmark has it. */
    private static final class Data implements Closeable {
        final Region region;
        private final Path file = Files.createTempFile("pagelab-counted-", null);

        Data(PagePool pool, Load load) throws IOException {
            file.toFile().deleteOnExit();
            region = pool.mapFile(file, (long) load.dataPages() * PAGE_SIZE);
            try (Handle handle = pool.newHandle()) {
                for (long offset = 0; offset < region.size(); offset += PAGE_SIZE) {
                    handle.putLong(region, offset, 1);
                    handle.getLong(region, offset); // A policy may load a page with its accessed bit clear.
                }
            }
        }

        @Override
        public void close() throws IOException {
            region.discard();
            Files.delete(file);
        }
    }

    /** Only the search for victims is counted, so no byte has to move. */
    private static final class Nowhere implements Store {
        @Override
        public void read(long page, ByteBuffer into) {}

        @Override
        public void write(long page, ByteBuffer from) {}

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }
}
