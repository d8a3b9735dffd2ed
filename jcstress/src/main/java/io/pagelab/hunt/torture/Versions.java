package io.pagelab.hunt.torture;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * What one part of a page may hold: a version from the floor to the ceiling. A write raises the ceiling before it starts
 * and the floor after it ends, and a read raises the floor to what it saw. So a read must lie between the floor before
 * it and the ceiling after it, however the threads are scheduled. Any thread may call any method.
 */
final class Versions {
    private final String name;
    private final AtomicLong floor;
    private final AtomicLong ceiling;
    private final AtomicLong increments;
    private final AtomicBoolean claimed = new AtomicBoolean();

    Versions(String name, long floor, long ceiling) {
        this.name = name;
        this.floor = new AtomicLong(floor);
        this.ceiling = new AtomicLong(ceiling);
        this.increments = new AtomicLong(floor);
    }

    long floor() {
        return floor.get();
    }

    long ceiling() {
        return ceiling.get();
    }

    /** Overwrites take turns, so that versions rise. Increments need no claim. */
    boolean tryClaim() {
        return claimed.compareAndSet(false, true);
    }

    /** Returns the version to write. */
    long begin() {
        return ceiling.incrementAndGet();
    }

    /** Ends the claim too. */
    void endOverwrite(long version, Result result) {
        if (result == Result.DONE) {
            saw(version);
        } else if (result == Result.REFUSED) {
            ceiling.decrementAndGet();
        }
        claimed.set(false);
    }

    void endIncrement(Result result) {
        if (result == Result.DONE) {
            saw(increments.incrementAndGet());
        } else if (result == Result.REFUSED) {
            ceiling.decrementAndGet();
        }
    }

    void saw(long version) {
        if (version > floor.get()) {
            floor.accumulateAndGet(version, Math::max);
        }
    }

    /** For the only thread that knows the page, which has just read it. */
    void settle() {
        ceiling.set(floor.get());
        increments.set(floor.get());
    }

    /** For a copy that was made at some moment since the floor was {@code earlierFloor}. */
    Versions copy(long earlierFloor) {
        return new Versions(name, earlierFloor, ceiling.get());
    }

    @Override
    public String toString() {
        return name;
    }
}
