package io.pagelab.worker;

import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.FrameBuffers;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/** What one thread of work owns in a pool: a handle, the background reclaimer, or a flush or unmap while it runs. */
public final class Worker {
    private final long id;
    private final FrameBatch batch;
    private final FrameBuffers buffers;
    private final Counters counters = new Counters();
    private final HeldPins pins = new HeldPins();

    /** Kept here because a reference that is itself unreachable is never enqueued. */
    @Nullable
    Reference<Object> user;

    /** The id of the last thread to add a pin. A thread that finds its own id here may read {@code pins}. */
    private volatile long pinningThread;

    Worker(long id, FrameBatch batch, FrameBuffers buffers) {
        this.id = id;
        this.batch = batch;
        this.buffers = buffers;
    }

    long id() {
        return id;
    }

    public FrameBatch batch() {
        return batch;
    }

    public FrameBuffers buffers() {
        return buffers;
    }

    public Counters counters() {
        return counters;
    }

    public HeldPins pins() {
        return pins;
    }

    /** Records a user's pin, and which thread took it. */
    public void addPin(int frame, boolean exclusive) {
        long thread = Thread.currentThread().threadId();
        if (pinningThread != thread) {
            pinningThread = thread;
        }
        pins.add(frame, exclusive);
    }

    /** Any thread may call this. */
    boolean pinsBelongToCurrentThread() {
        return pinningThread == Thread.currentThread().threadId();
    }
}
