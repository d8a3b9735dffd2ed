package io.pagelab.crash;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes a {@link Ledger} until it is killed. In each round it lengthens the file, and several threads write and flush
 * its last pages. After each flush it prints what must now survive: the first of those pages, the words of each, and
 * {@link #END}.
 */
final class DoomedWriter {
    static final String END = ".";

    private static final int THREADS = 4;
    private static final int FRAMES = 32;

    /** Half of the writes miss, even while one thread runs alone. */
    private static final int WINDOW = 2 * THREADS * FRAMES;

    private static final int GROWTH = 32;
    private static final int WRITES_PER_ROUND = 1500;
    private static final int WRITES_PER_FLUSH = 400;

    /** These are read all the time and so stay resident. Otherwise eviction would soon save what a flush had missed. */
    private static final int HOT_PAGES = 4;

    private static final List<String> POLICIES = List.of("clock", "mglru", "enhanced-clock-writeback");
    private static final List<String> RECLAIMERS = List.of("kswapd", "demand");

    private final PagePool pool;
    private final Region region;
    private final int first;

    /** By page of the window. A count rises only after its write has returned. */
    private final AtomicIntegerArray written = new AtomicIntegerArray(WINDOW);

    private DoomedWriter(PagePool pool, Region region) {
        this.pool = pool;
        this.region = region;
        this.first = (int) region.pages() - WINDOW;
        try (Handle handle = pool.newHandle()) {
            for (int index = 0; index < WINDOW; index++) {
                written.set(index, Ledger.wholeWords(handle, region, first + index));
            }
        }
    }

    /** Takes the file, the store and a seed. */
    public static void main(String[] arguments) throws InterruptedException {
        Thread.setDefaultUncaughtExceptionHandler((_, failure) -> {
            failure.printStackTrace();
            Runtime.getRuntime().halt(1);
        });
        Path file = Path.of(arguments[0]);
        var random = new SplittableRandom(Long.parseLong(arguments[2]));
        PagePool pool = PagePool.builder()
                .frames(FRAMES)
                .pageSize(Ledger.PAGE_BYTES)
                .store(arguments[1])
                .swapDirectory(file.getParent())
                .policy(POLICIES.get(random.nextInt(POLICIES.size())))
                .reclaimer(RECLAIMERS.get(random.nextInt(RECLAIMERS.size())))
                .stallLimit(Duration.ofMinutes(5))
                .latchLimit(Duration.ofMinutes(5))
                .open();
        // The output fails once the test has gone, so this cannot outlive it.
        while (!System.out.checkError()) {
            long pages = Math.max(WINDOW, file.toFile().length() / Ledger.PAGE_BYTES + GROWTH);
            new DoomedWriter(pool, pool.mapFile(file, pages * Ledger.PAGE_BYTES)).round(random);
        }
    }

    private void round(SplittableRandom seeds) throws InterruptedException {
        long evictions = pool.statistics().evictions();
        List<Thread> threads = IntStream.range(0, THREADS)
                .mapToObj(thread -> {
                    SplittableRandom random = seeds.split();
                    return Thread.ofPlatform().start(() -> write(thread, random));
                })
                .toList();
        for (Thread thread : threads) {
            thread.join();
        }
        if (pool.statistics().evictions() - evictions < WRITES_PER_ROUND) {
            throw new AssertionError("the pool is hardly evicting");
        }
        promiseAfter(region::close);
    }

    /** Each page has one writer, and any thread flushes those of all. */
    private void write(int thread, SplittableRandom random) {
        try (Handle handle = pool.newHandle()) {
            for (int i = 0; i < WRITES_PER_ROUND; i++) {
                for (int hot = first; hot < first + HOT_PAGES; hot++) {
                    handle.getLong(region, (long) hot * Ledger.PAGE_BYTES);
                }
                int index = random.nextInt(WINDOW / THREADS) * THREADS + thread;
                if (written.get(index) < Ledger.WORDS) {
                    Ledger.write(handle, region, first + index, written.get(index));
                    written.incrementAndGet(index);
                }
                if (random.nextInt(WRITES_PER_FLUSH) == 0) {
                    promiseAfter(random.nextBoolean() ? region::flush : pool::flush);
                }
            }
        }
    }

    private void promiseAfter(Runnable flush) {
        String promise = IntStream.range(0, WINDOW)
                .mapToObj(index -> String.valueOf(written.get(index)))
                .collect(Collectors.joining(" ", first + " ", " " + END));
        flush.run();
        System.out.println(promise);
    }
}
