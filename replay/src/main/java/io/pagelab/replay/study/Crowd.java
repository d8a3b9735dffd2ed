package io.pagelab.replay.study;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Threads that work flat out, each through a handle of its own. */
final class Crowd {
    /** More would mostly need more memory. */
    private static final int MOST_THREADS = 16;

    private Crowd() {}

    /** As many as can run at once, but at least two. */
    static int fullSize() {
        return Math.clamp(Runtime.getRuntime().availableProcessors(), 2, MOST_THREADS);
    }

    /**
     * Has each thread repeat {@code step}, at least once, until the caller has run {@code meanwhile}. Returns the
     * operations a second of them all.
     *
     * @param step returns how many operations it did
     */
    static double perSecond(PagePool pool, int threads, ToLongFunction<Handle> step, Runnable meanwhile) {
        var start = new Phaser(threads + 1);
        var over = new AtomicBoolean();
        try (ExecutorService executor = Executors.newFixedThreadPool(threads)) {
            List<CompletableFuture<Long>> counts = Stream.generate(
                            () -> CompletableFuture.supplyAsync(() -> repeat(pool, step, start, over), executor))
                    .limit(threads)
                    .toList();
            start.arriveAndAwaitAdvance();
            long began = System.nanoTime();
            try {
                meanwhile.run();
            } finally {
                over.set(true);
            }
            long done = counts.stream().mapToLong(CompletableFuture::join).sum();
            return 1e9 * (double) done / (double) Math.max(1, System.nanoTime() - began);
        } catch (CompletionException failed) {
            throw failed.getCause() instanceof RuntimeException cause ? cause : failed;
        }
    }

    private static long repeat(PagePool pool, ToLongFunction<Handle> step, Phaser start, AtomicBoolean over) {
        start.arriveAndAwaitAdvance();
        try (Handle handle = pool.newHandle()) {
            long done = 0;
            do {
                done += step.applyAsLong(handle);
            } while (!over.get());
            return done;
        }
    }
}
