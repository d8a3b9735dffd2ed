package io.pagelab.hunt.torture;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** Decides when a fault strikes, and counts those that did. Any thread may call any method. */
final class Weather {
    /** A store's failure that was injected. Any other is a finding. */
    static final class Injected extends IOException {
        private static final long serialVersionUID = 1;

        Injected(String message) {
            super(message);
        }
    }

    /** Ends a background thread, as an {@link OutOfMemoryError} in a store would. */
    static final class Death extends Error {
        private static final long serialVersionUID = 1;

        Death() {
            super("an injected death");
        }
    }

    private static final long LONGEST_DELAY_NANOS = TimeUnit.MICROSECONDS.toNanos(400);

    private final Set<Fault> faults;
    private final Tally tally;
    private final AtomicLong refusedInBackground = new AtomicLong();
    private volatile boolean calm;
    private volatile boolean diskFull;

    Weather(Set<Fault> faults, Tally tally) {
        this.faults = faults;
        this.tally = tally;
    }

    /** True about once in {@code period} calls, if the round has this fault. The caller must then inject it. */
    boolean strikes(Fault fault, int period) {
        boolean strikes =
                faults.contains(fault) && !calm && ThreadLocalRandom.current().nextInt(period) == 0;
        if (strikes) {
            tally.count(fault);
        }
        return strikes;
    }

    /** For a write that is about to start. */
    void requireRoom() throws Injected {
        if (diskFull) {
            tally.count(Fault.FULL_DISK);
            if (isBackgroundThread()) {
                refusedInBackground.incrementAndGet();
            }
            throw new Injected("No space left on device");
        }
    }

    void setDiskFull(boolean full) {
        diskFull = full;
    }

    /** How many writes of the pool's own threads have met a full disk. */
    long refusedInBackground() {
        return refusedInBackground.get();
    }

    /** From now on nothing strikes. */
    void clear() {
        calm = true;
        diskFull = false;
    }

    static boolean isBackgroundThread() {
        return Thread.currentThread().getName().startsWith("pagelab-");
    }

    /** Lets other threads run, for no time or a little. It leaves an interrupt as it is. */
    @SuppressWarnings("ThreadPriorityCheck") // The yield is there to shake the schedule.
    static void linger() {
        var random = ThreadLocalRandom.current();
        if (random.nextBoolean()) {
            Thread.yield();
        } else {
            LockSupport.parkNanos(random.nextLong(LONGEST_DELAY_NANOS));
        }
    }
}
