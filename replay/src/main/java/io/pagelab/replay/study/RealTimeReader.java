package io.pagelab.replay.study;

import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.PagePool;
import io.pagelab.replay.load.Pacer;
import io.pagelab.replay.load.PageContents;
import io.pagelab.replay.workload.Workload;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Stands for an audio thread: once a period it reads the next page of a region as large as the pool, which is therefore
 * seldom resident. It has a thread of its own, and one other may call it.
 */
final class RealTimeReader implements AutoCloseable {
    static final int RATE = 1000;
    static final Duration PERIOD = Duration.ofSeconds(1).dividedBy(RATE);

    private final Client client;
    private final Handle handle;

    /** Not named as the pool's own threads are, whose CPU time is counted. */
    private final ExecutorService thread = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("real-time-reader").daemon().factory());

    RealTimeReader(PagePool pool, PageContents contents) {
        Workload stream = Workload.of("loop:writes=0,pages=" + pool.frames() + ",accesses=" + pool.frames());
        client = new Client(pool, new Script(stream), contents);
        handle = pool.newHandle(HandleOption.REAL_TIME);
    }

    /** Reads for {@code time}, while the caller's thread runs {@code meanwhile}. */
    Timing readDuring(Duration time, Runnable meanwhile) {
        CompletableFuture<Timing> reading = CompletableFuture.supplyAsync(
                () -> SteadyLoad.run(Pacer.PUNCTUAL, RATE, time, () -> client.playNext(handle)), thread);
        meanwhile.run();
        try {
            return reading.join();
        } catch (CompletionException failure) {
            throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
        thread.close();
    }
}
