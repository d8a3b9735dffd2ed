package io.pagelab.worker;

import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.FrameBuffers;
import io.pagelab.frame.Frames;
import io.pagelab.shootdown.Section;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/** What one thread of work owns in a pool: a handle, the background reclaimer, or a flush or unmap while it runs. */
public final class Worker {
    private final long id;
    private final Frames frames;
    private final FrameBatch[] batches;
    private final FrameBuffers buffers;
    private final Counters counters = new Counters();
    private final HeldPins pins = new HeldPins();
    private final Gather gather;

    /** Null unless this is a handle of a pool with shootdowns. */
    @Nullable
    Section section;

    // Plain, because they are set before the worker's first fault and read only by its faults.
    private boolean privileged;
    private boolean realTime;
    private int placement;

    /** Kept here because a reference that is itself unreachable is never enqueued. */
    @Nullable
    Reference<Object> user;

    /** The id of the last thread to add a pin. A thread that finds its own id here may read {@code pins}. */
    private volatile long pinningThread;

    Worker(long id, Frames frames, FrameBatch[] batches, int framesPerShootdown) {
        this.id = id;
        this.frames = frames;
        this.batches = batches;
        this.buffers = new FrameBuffers(frames);
        this.gather = new Gather(framesPerShootdown, this::give);
    }

    long id() {
        return id;
    }

    /** {@code HandleOption} defines the two. */
    public void setStanding(boolean privileged, boolean realTime) {
        this.privileged = privileged;
        this.realTime = realTime;
    }

    public boolean isPrivileged() {
        return privileged;
    }

    public boolean isRealTime() {
        return realTime;
    }

    /** Which memory its faults may use, in the terms of the pool's design; 0 is any. */
    public int placement() {
        return placement;
    }

    public void setPlacement(int placement) {
        this.placement = placement;
    }

    public FrameBatch batch(Bank bank) {
        return batches[bank.index()];
    }

    /** Adds a frame that is marked free to the batch of its bank. */
    public void give(int frame) {
        batch(frames.bankOf(frame)).give(frame);
    }

    /** Moves every batch to its bank's free list. Any thread may call this. */
    public void drainBatches() {
        for (FrameBatch batch : batches) {
            batch.drain();
        }
    }

    /** The way to {@link #give} for a frame that an entry has mapped. */
    public Gather gather() {
        return gather;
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
