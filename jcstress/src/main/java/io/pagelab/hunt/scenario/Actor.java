package io.pagelab.hunt.scenario;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A thread of a story, for work in memory that takes milliseconds. The thread that made it waits for it. */
final class Actor {
    /** A wait is counted in naps and not by the clock, so that a machine which stalls or starves does not use it up. */
    private static final int MOST_NAPS = 200;

    /** Each nap is longer than the last by this, which makes ten seconds in all. */
    private static final Duration NAP_STEP = Duration.ofNanos(500_000);

    private static final Set<Thread.State> AWAKE = Set.of(Thread.State.RUNNABLE, Thread.State.BLOCKED);

    private final String what;
    private final Thread thread;
    private volatile @Nullable Throwable failure;

    Actor(String what, Runnable work) {
        this.what = what;
        this.thread = Thread.ofPlatform()
                .name(what)
                .daemon()
                .uncaughtExceptionHandler((_, thrown) -> failure = thrown)
                .start(work);
    }

    /** Throws what the work threw, or a violation if it does not end. */
    void finish() {
        await(() -> !thread.isAlive(), "does not end");
        switch (failure) {
            case RuntimeException thrown -> throw thrown;
            case Error thrown -> throw thrown;
            case null, default -> {}
        }
    }

    /** Waits until the thread sleeps, or has ended. */
    void awaitSleep() {
        await(() -> !AWAKE.contains(thread.getState()), "never sleeps");
    }

    private void await(BooleanSupplier condition, String otherwise) {
        for (int naps = 0; !condition.getAsBoolean(); naps++) {
            if (naps == MOST_NAPS) {
                var hang = new Stage.Violation("the thread that is " + what + " " + otherwise);
                hang.setStackTrace(thread.getStackTrace());
                throw hang;
            }
            LockSupport.parkNanos(NAP_STEP.toNanos() * (naps + 1));
        }
    }
}
