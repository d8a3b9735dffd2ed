package io.pagelab.store;

import io.pagelab.error.StoreException;
import io.pagelab.monitor.Monitor;
import io.pagelab.monitor.StoreHealth;
import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The store behind one region, and the record of what it can be trusted with.
 *
 * <p>After a failed sync, a system may drop the writes that it had accepted and let the next sync succeed. Pages that
 * a flush wrote are still dirty in memory, and are simply written again. Pages that eviction wrote, or a policy cleaned
 * early, are not. If there were any, they may be lost, and from then on this says so instead of syncing or reading an
 * evicted page.
 *
 * <p>One thread at a time may {@link #sync}. Any thread may call the rest, on a page whose frame it holds.
 */
public final class Backing {
    private final Store store;
    private final StoreHealth health;
    private final AtomicLong evictionsWriting = new AtomicLong();
    private final AtomicLong evictionsWritten = new AtomicLong();
    private long evictionsSynced;
    private volatile @Nullable Throwable lossCause;

    public Backing(Store store, Monitor monitor) {
        this.store = store;
        this.health = monitor.healthOf(store);
    }

    public void read(long page, ByteBuffer into, boolean wasEvicted) {
        if (wasEvicted) {
            requireNoLoss();
        }
        try {
            store.read(page, into);
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("read page " + page + " of " + store, failure);
        }
    }

    /** Writes a page that stays dirty in memory until {@link #sync} succeeds. */
    public void write(long page, ByteBuffer from) {
        try {
            store.write(page, from);
        } catch (IOException | RuntimeException failure) {
            throw health.failed(Failures.cannot("write page " + page + " of " + store, failure));
        }
        health.succeeded();
    }

    /** Writes a page that is about to leave memory, or to count as clean without a sync. */
    public void writeEvicted(long page, ByteBuffer from) {
        evictionsWriting.incrementAndGet();
        try {
            write(page, from);
            evictionsWritten.incrementAndGet();
        } finally {
            evictionsWriting.decrementAndGet();
        }
    }

    /** Whether neighbouring pages cost less together than apart. */
    public boolean joins() {
        return store instanceof JoiningStore;
    }

    /** See {@link JoiningStore#isMapped}. */
    public boolean isMapped() {
        return store instanceof JoiningStore joining && joining.isMapped();
    }

    /** As {@link JoiningStore#readAll}, for any store, and as if every page had been evicted. */
    public void readAll(long firstPage, PageRun run, int from, int to) {
        requireNoLoss();
        try {
            JoiningStore.readAll(store, firstPage, run, from, to);
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("read " + pages(firstPage, to - from), failure);
        }
    }

    /** As {@link #write}, for all of a run, which has one page unless the store {@link #joins}. After a failure, none of its pages can be relied on. */
    public void writeAll(long firstPage, PageRun run) {
        if (run.count() == 1) {
            write(firstPage, run.page(0));
            return;
        }
        try {
            ((JoiningStore) store).writeAll(firstPage, run, 0, run.count());
        } catch (IOException | RuntimeException failure) {
            throw health.failed(Failures.cannot("write " + pages(firstPage, run.count()), failure));
        }
        health.succeeded();
    }

    /** As {@link #writeEvicted}, for all of a run. */
    public void writeAllEvicted(long firstPage, PageRun run) {
        evictionsWriting.incrementAndGet();
        try {
            writeAll(firstPage, run);
            evictionsWritten.incrementAndGet();
        } finally {
            evictionsWriting.decrementAndGet();
        }
    }

    public void sync() {
        requireNoLoss();
        long covered = evictionsWritten.get();
        try {
            store.sync();
            evictionsSynced = covered;
        } catch (IOException | RuntimeException failure) {
            recordFailedSync(failure);
            requireNoLoss();
            throw Failures.cannot("sync " + store, failure);
        } catch (Error failure) {
            recordFailedSync(failure);
            throw failure;
        }
    }

    public void close() {
        try {
            store.close();
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("close " + store, failure);
        }
    }

    @Override
    public String toString() {
        return store.toString();
    }

    private String pages(long first, int count) {
        return "pages " + first + " to " + (first + count - 1) + " of " + store;
    }

    private void recordFailedSync(Throwable failure) {
        // In the opposite order to writeEvicted's updates, so that a write finishing now shows in one or the other.
        if (evictionsWriting.get() > 0 || evictionsWritten.get() > evictionsSynced) {
            lossCause = failure;
        }
    }

    private void requireNoLoss() {
        Throwable cause = lossCause;
        if (cause != null) {
            throw new StoreException(
                    "a sync of " + store + " failed (" + cause.getMessage() + "), so pages evicted since the last"
                            + " good flush may be lost; discard the region and recover from that flush",
                    cause);
        }
    }
}
