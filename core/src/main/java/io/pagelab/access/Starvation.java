package io.pagelab.access;

import io.pagelab.memory.Patience;
import io.pagelab.memory.Simulator;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;

/**
 * Lets a thread that has waited long for a frame ask lockers to hold back. Waiters poll, so without this a thread that
 * locks again as soon as it unlocks would keep a page for ever. The frame's word cannot carry the request, because
 * nobody may change it while it is locked.
 *
 * <p>Frames share a few notices. Waiters post theirs again at each poll, and it lapses by itself. Any thread
 * may call any method.
 */
public final class Starvation {
    /** A tick is about a millisecond, the longest time between polls. */
    private static final int TICK_SHIFT = 20;

    private static final int NOTICES = 128;
    private static final int LIFE_TICKS = 3;
    private static final int FRAME_SHIFT = 32;

    /** Each is the frame plus one (63..32) over the tick at which it was posted. */
    private final AtomicLongArray notices = new AtomicLongArray(NOTICES);

    private final LongSupplier clock;

    public Starvation() {
        this(System::nanoTime);
    }

    public Starvation(LongSupplier clock) {
        this.clock = clock;
    }

    /** A wait on the clock by which the notices lapse. */
    Patience newPatience(long limitNanos) {
        return new Patience(limitNanos, Simulator.of(clock));
    }

    void post(int frame) {
        notices.set(frame % NOTICES, ((frame + 1L) << FRAME_SHIFT) | Integer.toUnsignedLong(tick()));
    }

    boolean isPosted(int frame) {
        long posted = notices.get(frame % NOTICES);
        return posted >> FRAME_SHIFT == frame + 1L && Integer.compareUnsigned(tick() - (int) posted, LIFE_TICKS) <= 0;
    }

    private int tick() {
        return (int) (clock.getAsLong() >> TICK_SHIFT);
    }
}
