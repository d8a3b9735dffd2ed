package io.pagelab.policy;

import io.pagelab.frame.Frames;
import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Patience;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;

/**
 * Doubly linked lists of frames, in place of a kernel's locked LRU lists. They have one owner at a time, and nobody
 * blocks on it: others {@link #submit} frames for the next owner to file, and a thread that cannot become the owner in
 * a moment does without. Any thread may call {@link #submit} and {@link #tryOwn}; the rest is for the owner.
 */
public final class OwnedLists {
    /** What {@code listOf} returns for a frame that belongs on no list. */
    public static final int NO_LIST = -1;

    /** Far longer than an owner needs, unless it has lost its processor. */
    private static final long STALL_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

    /** Links are a node plus one, so that fresh memory means unlinked. */
    private static final int UNLINKED = -1;

    private final int frames;
    private final IntColumn warmer;
    private final IntColumn colder;
    private final PolicyHost host;
    private final Inbox inbox;
    private final IntConsumer fileFrame;

    /** Taking and clearing it orders each owner's changes before the next one's (OwnedListsStress). */
    private final AtomicBoolean owned = new AtomicBoolean();

    /** {@code listOf} tells the owner where a submitted frame belongs. Each list is a ring through a node of its own. */
    public OwnedLists(PolicyHost host, int lists, IntUnaryOperator listOf) {
        this.host = host;
        frames = host.frames();
        warmer = new IntColumn(host::allocate, frames + lists);
        colder = new IntColumn(host::allocate, frames + lists);
        inbox = new Inbox(host);
        fileFrame = frame -> {
            int list = listOf.applyAsInt(frame);
            if (list == NO_LIST) {
                remove(frame);
            } else {
                addWarmest(list, frame);
            }
        };
        for (int head = frames; head < frames + lists; head++) {
            join(head, head);
        }
    }

    /** Has the next owner move {@code frame} to the warm end of the list that it then belongs on. */
    public void submit(int frame) {
        inbox.offer(frame);
    }

    /**
     * For a thread that has chosen victims and then let go of the lists. Returns whether none stayed; those that do start
     * over as new pages.
     */
    public boolean evictAll(int[] victims, int count, ReclaimPass pass) {
        boolean all = true;
        int done = 0;
        try {
            for (; done < count; done++) {
                // A frame that was unmapped or moved since it arrived just drops out; its next admit brings it back.
                if (!pass.evict(victims[done]) && !host.isFree(victims[done])) {
                    submit(victims[done]);
                    all = false;
                }
            }
        } finally {
            submitAll(victims, done, count);
        }
        return all;
    }

    /** Submits the victims that an eviction left untried when it threw. Any thread may call this. */
    public void submitAll(int[] victims, int from, int to) {
        for (int i = from; i < to; i++) {
            submit(victims[i]);
        }
    }

    /** Makes the caller the owner, and files the submitted frames. Fails if the present owner seems to have stalled. */
    public boolean tryOwn() {
        if (!owned.compareAndSet(false, true) && !awaitOwnership()) {
            return false;
        }
        inbox.drain(fileFrame);
        return true;
    }

    public void disown() {
        owned.set(false);
    }

    /** The frame at the cold end, or {@link Frames#NONE}. */
    public int coldest(int list) {
        return frameOrNone(get(warmer, frames + list));
    }

    /** The frame at the warm end, or {@link Frames#NONE}. */
    public int warmest(int list) {
        return frameOrNone(get(colder, frames + list));
    }

    /** Takes the frame off whichever list it is on first. */
    public void addWarmest(int list, int frame) {
        remove(frame);
        join(get(colder, frames + list), frame);
        join(frame, frames + list);
    }

    /** Takes the frame off whichever list it is on first. */
    public void addColdest(int list, int frame) {
        remove(frame);
        join(frame, get(warmer, frames + list));
        join(frames + list, frame);
    }

    /** Does nothing to a frame that is on no list. */
    public void remove(int frame) {
        int warm = get(warmer, frame);
        if (warm != UNLINKED) {
            join(get(colder, frame), warm);
            set(warmer, frame, UNLINKED);
        }
    }

    private boolean awaitOwnership() {
        var patience = new Patience(STALL_NANOS);
        while (patience.pause()) {
            if (!owned.get() && owned.compareAndSet(false, true)) {
                return true;
            }
        }
        return false;
    }

    private void join(int cold, int warm) {
        set(warmer, cold, warm);
        set(colder, warm, cold);
    }

    private int frameOrNone(int node) {
        return node < frames ? node : Frames.NONE;
    }

    private static int get(IntColumn links, int node) {
        return links.getOpaque(node) - 1;
    }

    private static void set(IntColumn links, int node, int target) {
        links.setOpaque(node, target + 1);
    }
}
