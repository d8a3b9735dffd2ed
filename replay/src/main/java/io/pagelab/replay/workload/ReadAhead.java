package io.pagelab.replay.workload;

import io.pagelab.replay.trace.AccessBatch;
import io.pagelab.replay.trace.AccessCursor;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Unpacks and parses a workload on a thread of its own, a few batches ahead of the one thread that calls it. A batch
 * belongs to the reading thread from its submission until its future is done, which also orders the writes to it.
 */
final class ReadAhead implements AutoCloseable {
    private static final int BATCHES = 4;

    /** A batch, and how much of the workload had been read with it. */
    record Filled(AccessBatch batch, double shareRead) {}

    // A daemon, since nothing can end its wait for a silent pipe.
    private final ExecutorService reader = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("trace-reader").daemon().factory());
    private final Queue<Future<Filled>> pending = new ArrayDeque<>();

    // Only the reading thread touches these two.
    private final AccessCursor cursor;
    private long wanted;

    /** Takes over the cursor. */
    ReadAhead(AccessCursor cursor, long maxAccesses) {
        this.cursor = cursor;
        wanted = maxAccesses;
        for (int i = 0; i < BATCHES; i++) {
            recycle(new AccessBatch(Spool.BATCH_LENGTH));
        }
    }

    /** Hands back a batch, to be filled again. */
    void recycle(AccessBatch batch) {
        pending.add(reader.submit(() -> fill(batch)));
    }

    private Filled fill(AccessBatch batch) {
        long before = wanted;
        batch.clear(before);
        wanted = 0; // If the cursor fails, it is not asked again.
        cursor.fill(batch);
        wanted = batch.hasRoom() ? 0 : before - batch.size();
        return new Filled(batch, cursor.shareRead());
    }

    /** The next batch. Only the last is shorter than {@link Spool#BATCH_LENGTH}. Throws what the cursor threw. */
    Filled next() {
        try {
            return pending.remove().get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        pending.forEach(future -> future.cancel(false));
        reader.execute(cursor::close);
        reader.shutdown();
    }
}
