package io.pagelab.reclaim;

import io.pagelab.memory.Patience;
import io.pagelab.memory.Simulator;
import io.pagelab.monitor.Monitor;
import io.pagelab.spi.Reclaimer;
import java.lang.System.Logger.Level;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Steps one state machine of a reclaimer when it is woken or due, on a thread of its own or on whichever calls {@link #runDue}. Any thread
 * may call any method.
 *
 * <p>A fault lowers the free count and then reads the wake flag. The stepper clears the flag and then reads the count.
 * All four are volatile, so a fault that finds the flag still set is sure to be seen by the next step, and one that
 * finds it clear sets it before it unparks (ReclaimerWakeUpStress).
 */
public final class ReclaimerDriver {
    private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final String name;
    private final LongUnaryOperator step;
    private final LongSupplier clock;
    private final Monitor monitor;
    private final AtomicBoolean woken = new AtomicBoolean();

    /** Held while stepping. It orders one stepper's plain writes, here and in the reclaimer, before the next one's. */
    private final AtomicBoolean stepping = new AtomicBoolean();

    private long steppedAt;
    private long delay;

    private volatile @Nullable Thread thread;
    private volatile boolean stopped;

    /** Plain, because it is set before any fault, and a simulator orders its threads' turns. */
    private @Nullable Runnable unparkSimulated;

    ReclaimerDriver(String name, LongUnaryOperator step, LongSupplier clock, Monitor monitor) {
        this.name = name;
        this.step = step;
        this.clock = clock;
        this.monitor = monitor;
    }

    /** Starts the background thread. Call it once, before any fault. */
    void start() {
        Thread daemon = Thread.ofPlatform()
                .name("pagelab-" + name)
                .daemon()
                .inheritInheritableThreadLocals(false)
                .unstarted(this::runUntilStopped);
        thread = daemon;
        daemon.start();
    }

    /** As {@link #start()}, on a thread of the simulator's, which also ends it. */
    void start(Simulator simulator) {
        unparkSimulated = simulator.startDaemon(this::runDue);
    }

    public void wake() {
        if (!woken.get()) {
            woken.set(true);
            LockSupport.unpark(thread);
            if (unparkSimulated != null) {
                unparkSimulated.run();
            }
        }
    }

    /** Steps until nothing is due, and returns the nanoseconds until something is. */
    public long runDue() {
        if (!stepping.compareAndSet(false, true)) {
            return RETRY_NANOS;
        }
        try {
            while (!stopped) {
                long now = clock.getAsLong();
                long remaining = delay == 0 || delay == Reclaimer.UNTIL_WOKEN ? delay : delay - (now - steppedAt);
                if (remaining > 0 && !woken.get()) {
                    return remaining;
                }
                woken.set(false);
                delay = step.applyAsLong(now);
                steppedAt = now;
            }
            return Reclaimer.UNTIL_WOKEN;
        } finally {
            stepping.set(false);
        }
    }

    /** Runs {@code action} once the reclaimer has nothing due, and keeps it from stepping meanwhile. */
    void whilePaused(Runnable action) {
        Patience patience = Patience.unlimited();
        while (!stepping.compareAndSet(false, true)) {
            patience.pause();
        }
        try {
            action.run();
        } finally {
            stepping.set(false);
        }
    }

    /** Whether a wake-up is waiting that {@link #runDue} would serve. */
    boolean isWoken() {
        return woken.get() && !stepping.get() && !stopped;
    }

    /** Ends stepping for good. */
    void stop() {
        stopped = true;
        LockSupport.unpark(thread);
    }

    /** Waits for the stopped thread to end, unless it is the caller's or a hung store keeps it. */
    void awaitEnd(Patience patience) {
        Thread daemon = thread;
        boolean patient = !Thread.currentThread().equals(daemon);
        while (daemon != null && daemon.isAlive() && patient) {
            patient = patience.giveWay(); // Unlike join, this is not cut short by an interrupt.
        }
    }

    private void runUntilStopped() {
        try {
            while (!stopped) {
                long nanos = runDue();
                // A store may have parked inside the step and used up the permit of stop's unpark.
                if (!stopped) {
                    LockSupport.parkNanos(this, nanos);
                }
                Thread.interrupted(); // Left set, it would turn every park into a spin.
            }
        } catch (RuntimeException failure) {
            if (!stopped) {
                monitor.log(Level.ERROR, "the " + name + " thread died, and the pool goes on without it", failure);
            }
        }
    }
}
