package io.pagelab.evict;

import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.worker.Worker;
import java.util.function.ObjLongConsumer;
import java.util.function.ToIntFunction;

/**
 * A reclaim design's part in a fault. Any thread may call any method, concurrently. Only {@link #awaitFrame} may
 * wait, and only those that a user's reclaimer answers may throw.
 */
public interface FaultRules {
    int USUAL_READ_AHEAD = -1;

    /** How many free frames this worker's faults must leave in the bank. */
    int reserve(Bank bank, Worker worker);

    /** How many frames a fault that found none should reclaim itself; at least 1. */
    int directTarget();

    /** Whether a fault that finds this many frames on the bank's free list, before it takes any, should {@link #wake}. */
    boolean shouldWake(Bank bank, int freeFrames);

    void wake(Bank bank);

    /** A fault reclaimed at least one frame itself. */
    default void directReclaimSucceeded() {}

    /** The bank for a page of {@code length} frames: {@code top}, or a later one with frames of the same size. */
    default Bank place(Bank top, Worker worker, int length) {
        return top;
    }

    /** Whether this worker's fault for {@code length} frames may turn to the bank when its own has none to give. */
    default boolean permits(Bank bank, Worker worker, int length) {
        return true;
    }

    /** Whether a user may pin the page where it is. If not, it first moves to a bank of {@link #placementForPins}. */
    default boolean mayPin(int frame) {
        return true;
    }

    /** What stands in for a worker's {@link Worker#placement} while it pins a page. */
    default int placementForPins(int placement) {
        return placement;
    }

    /**
     * Lets a fault that found no frame wait for one, for less than the stall limit. A close ends the wait, by a throw.
     *
     * @param takeFree tries once more, and gives a frame or {@link Frames#NONE}
     * @return a frame from {@code takeFree}, or {@link Frames#NONE} to have the fault reclaim for itself
     */
    default int awaitFrame(Scan scan, ToIntFunction<Scan> takeFree) {
        return Frames.NONE;
    }

    /** For a fault whose own reclaim found nothing: a frame of the reserve, if the design only prefers to keep that. */
    default int takeLastResort(Bank bank) {
        return Frames.NONE;
    }

    /** A page was loaded into a locked frame, and its policy is about to hear of it. */
    default void loaded(int frame, Worker worker, boolean readAhead) {}

    /** A fixed window of base pages, read ahead in files alone and only into free frames; or {@link #USUAL_READ_AHEAD}. */
    default int readAhead() {
        return USUAL_READ_AHEAD;
    }

    /** A hit on a frame below the top tier. The frame may hold another page by now. */
    default void hitLowerTier(int frame) {}

    /** A region became volatile, was taken back or is gone. The caller has control of it. */
    default void volatilityChanged(Mapping mapping) {}

    default void report(ObjLongConsumer<String> counters) {}
}
