package io.pagelab.pool;

import io.pagelab.error.StoreException;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.store.Backing;
import io.pagelab.store.PageRun;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;

/** Consecutive dirty pages that a flush has pinned, and will write in one call. Only the flushing thread may use it. */
final class FlushRun implements AutoCloseable {
    private final Frames frames;
    private final Backing backing;
    private final Worker worker;
    private final int framesPerPage;
    private final PageRun run = new PageRun();
    private final int[] pinned;
    private long firstPage;
    private int count;

    FlushRun(Frames frames, Mapping mapping, Backing backing, Worker worker) {
        this.frames = frames;
        this.backing = backing;
        this.worker = worker;
        this.framesPerPage = mapping.framesPerPage();
        int most = PageRun.capacity(mapping.pageSize(), frames.managed() / framesPerPage);
        this.pinned = new int[backing.joins() ? most : 1];
    }

    /** Writes what it holds unless {@code page} could be added to that. */
    void sendUnlessBefore(long page) {
        if (page != firstPage + count) {
            send();
        }
    }

    /** Takes over the caller's pin, after {@link #sendUnlessBefore} for the same page. */
    void add(long page, int frame) {
        firstPage = page - count;
        pinned[count++] = frame;
        if (count == pinned.length) {
            send();
        }
    }

    /** If the write fails, half-way or not, none of its pages counts as written. */
    void send() {
        if (count == 0) {
            return;
        }
        try {
            run.clear();
            for (int index = 0; index < count; index++) {
                run.add(worker.buffers().of(pinned[index]));
            }
            backing.writeAll(firstPage, run);
            for (int index = 0; index < count; index++) {
                frames.words().markWritten(pinned[index]);
            }
            worker.counters().add(Counter.WRITE_BACKS, (long) count * framesPerPage);
        } catch (StoreException failure) {
            worker.counters().increment(Counter.FAILED_WRITES);
            throw failure;
        } finally {
            close();
        }
    }

    /** Unpins whatever was not sent. */
    @Override
    public void close() {
        while (count > 0) {
            frames.unpin(pinned[--count]);
        }
    }
}
