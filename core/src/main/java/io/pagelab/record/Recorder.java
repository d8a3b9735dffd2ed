package io.pagelab.record;

import io.pagelab.error.StoreException;
import io.pagelab.memory.Patience;
import io.pagelab.space.Mapping;
import io.pagelab.space.Spaces;
import io.pagelab.space.Watcher;
import io.pagelab.store.Failures;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Watches a space, and has a thread of its own write the accesses down. Only that thread touches the file, so neither a
 * failed write nor a user's interrupt can cross over. Any thread may call any method.
 */
public final class Recorder implements Watcher {
    /** 2 MiB. */
    private static final int RING_CAPACITY = 1 << 16;

    /** Well below the default latch limit, since an access that waits for the disk may hold a pin. */
    private static final Duration WAIT_LIMIT = Duration.ofSeconds(10);

    private static final int GZIP_BUFFER_BYTES = 1 << 16;

    /** Opens the trace, on the thread that will write it. */
    interface Destination {
        OutputStream open() throws IOException;
    }

    private final Spaces spaces;
    private final String name;
    private final LongSupplier clock;
    private final long startedAt;
    private final Duration waitLimit;
    private final AccessRing ring;

    /** Whether the file was opened. Waiting for these two ignores interrupts, and leaves the flag set. */
    private final CompletableFuture<Boolean> opened = new CompletableFuture<>();

    private final CompletableFuture<@Nullable StoreException> outcome = new CompletableFuture<>();
    private final AtomicBoolean reported = new AtomicBoolean();

    /** Rises while the thread gets on, which tells a slow disk from a hung one. */
    private final AtomicLong progress = new AtomicLong();

    Recorder(Spaces spaces, String name, LongSupplier clock, Duration waitLimit) {
        this.spaces = spaces;
        this.name = name;
        this.clock = clock;
        this.startedAt = clock.getAsLong();
        this.waitLimit = waitLimit;
        this.ring = new AccessRing(RING_CAPACITY, waitLimit.toNanos());
    }

    /** Throws if the space is closed or already watched, or if the file exists or cannot be created. */
    public static Recorder start(Spaces spaces, Path file, int pageSize, LongSupplier clock) {
        return new Recorder(spaces, file.toString(), clock, WAIT_LIMIT).start(() -> create(file), pageSize, WAIT_LIMIT);
    }

    /** Completes the trace of a space that has closed. A failure is left for {@link #close} to report. */
    public static void stopIfClosed(Spaces spaces) {
        if (spaces.isClosed() && spaces.watcher() instanceof Recorder recorder) {
            recorder.stop();
        }
    }

    Recorder start(Destination destination, int pageSize, Duration openLimit) {
        if (!spaces.replaceWatcher(null, this)) {
            throw new IllegalStateException("the pool is already being recorded");
        }
        try {
            // After the watcher is set, while a close writes the state and then reads the watcher. All four are
            // volatile, so this refuses or the close stops the thread.
            spaces.requireOpen();
            Thread.ofPlatform().name("pagelab-recorder").daemon().start(() -> run(destination, pageSize));
        } catch (RuntimeException | Error refused) {
            finish(null);
            throw refused;
        }
        if (!await(opened, openLimit)) {
            close();
        }
        return this;
    }

    @Override
    public void accessed(Mapping mapping, long page, boolean write) {
        ring.add(mapping.serial(), page, write, clock.getAsLong() - startedAt);
        if (ring.isAbandoned()) {
            spaces.replaceWatcher(this, null); // The recording's own thread may be stuck in a write for good.
        }
    }

    /** Completes the trace. The first call throws if that, or anything before it, failed. */
    public void close() {
        StoreException failure = stop();
        if (failure != null && reported.compareAndSet(false, true)) {
            throw new StoreException(String.valueOf(failure.getMessage()), failure); // With the caller's stack.
        }
    }

    private @Nullable StoreException stop() {
        ring.seal();
        return await(outcome, waitLimit);
    }

    /** A call into a hung disk cannot be ended, so at the limit the thread is left behind in it. */
    private <T extends @Nullable Object> T await(CompletableFuture<T> step, Duration limit) {
        var patience = new Patience(limit.toNanos());
        long seen = progress.get();
        while (!step.isDone()) {
            boolean patient = patience.giveWay();
            if (progress.get() != seen) {
                seen = progress.get();
                patience.reset();
            } else if (!patient && !step.isDone()) {
                finish(Failures.cannot("record to " + name, stoodStill(limit)));
            }
        }
        return step.join();
    }

    private static IOException stoodStill(Duration limit) {
        return new IOException("writing stood still for " + limit.toMillis() + " ms, so it was given up");
    }

    private void run(Destination destination, int pageSize) {
        StoreException failure = null;
        try (OutputStream out = destination.open()) {
            opened.complete(true);
            copy(new TraceWriter(out, pageSize));
        } catch (IOException | RuntimeException cause) {
            failure = Failures.cannot("record to " + name, cause);
        } catch (Error cause) {
            failure = new StoreException("cannot record to " + name + ": " + cause, cause);
        } finally {
            finish(failure);
        }
    }

    private void copy(TraceWriter trace) throws IOException {
        var idle = Patience.unlimited();
        var straggler = new Patience(waitLimit.toNanos());
        while (!ring.isFinished()) {
            if (ring.drainTo(trace)) {
                progress.incrementAndGet();
                idle.reset();
                straggler.reset();
            } else if (ring.isAbandoned() || !(ring.isSealed() ? straggler : idle).giveWay()) {
                throw stoodStill(waitLimit);
            }
        }
        trace.end();
    }

    /** Gives the hit path back, also when the recording fails long before it is closed. */
    private void finish(@Nullable StoreException failure) {
        ring.abandon();
        spaces.replaceWatcher(this, null);
        outcome.complete(failure);
        opened.complete(false);
    }

    private static OutputStream create(Path file) throws IOException {
        OutputStream out = Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
        if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".gz")) {
            return out;
        }
        try {
            return new FastGzip(out);
        } catch (IOException failure) {
            out.close();
            throw failure;
        }
    }

    /** Accesses wait for the compressor once the ring is full, so speed matters more than size. */
    private static final class FastGzip extends GZIPOutputStream {
        FastGzip(OutputStream out) throws IOException {
            super(out, GZIP_BUFFER_BYTES);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
