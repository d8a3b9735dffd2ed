package io.pagelab.hunt.step.turn;

import io.pagelab.monitor.Monitor;
import io.pagelab.monitor.Sample;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.foreign.Arena;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What woven code calls in place of the JDK's clock, threads and locks, and of all else that would differ between two
 * runs. Each has the name and the parameters of its original, after the receiver if that has one.
 */
public final class StandIns {
    private static final long YIELD_NANOS = 50_000;
    private static final long LOCK_POLL_NANOS = 500_000;
    private static final int PROCESSORS = 2;

    /** The class through which the original is called. */
    @Retention(RetentionPolicy.RUNTIME)
    public @interface For {
        Class<?> value();
    }

    private StandIns() {}

    @For(System.class)
    public static long nanoTime() {
        return Scheduler.current().now();
    }

    @For(Runtime.class)
    public static int availableProcessors(Runtime runtime) {
        return PROCESSORS;
    }

    @For(Thread.class)
    @SuppressWarnings("NamedLikeContextualKeyword")
    public static void yield() {
        Scheduler.current().sleep(YIELD_NANOS);
    }

    @For(LockSupport.class)
    public static void parkNanos(long nanos) {
        Actor self = Scheduler.current().running();
        if (!self.hasPermit) {
            Scheduler.current().await(() -> self.hasPermit, Math.max(1, nanos));
        }
        self.hasPermit = false;
    }

    @For(LockSupport.class)
    public static void parkNanos(Object blocker, long nanos) {
        parkNanos(nanos);
    }

    @For(LockSupport.class)
    public static void park() {
        parkNanos(Long.MAX_VALUE);
    }

    @For(LockSupport.class)
    public static void park(Object blocker) {
        park();
    }

    @For(LockSupport.class)
    public static void unpark(@Nullable Thread thread) {
        if (thread != null) {
            Scheduler.current().actorOf(thread).hasPermit = true;
        }
    }

    @For(Thread.Builder.OfPlatform.class)
    public static Thread unstarted(Thread.Builder.OfPlatform builder, Runnable body) {
        return Scheduler.current().add(builder.unstarted(body).getName(), Actor.Rank.DAEMON, body).thread;
    }

    @For(Thread.class)
    public static void start(Thread thread) {
        Scheduler.current().actorOf(thread).wakeAt = 0;
    }

    @For(Thread.class)
    public static boolean isAlive(Thread thread) {
        return !Scheduler.current().actorOf(thread).hasEnded;
    }

    @For(Lock.class)
    public static void lock(Lock lock) {
        while (!lock.tryLock()) {
            Scheduler.current().sleep(LOCK_POLL_NANOS);
        }
    }

    @For(ReentrantLock.class)
    public static void lock(ReentrantLock lock) {
        lock((Lock) lock);
    }

    /** The collector has no say in a run. */
    @For(ReferenceQueue.class)
    public static @Nullable Reference<?> poll(ReferenceQueue<?> queue) {
        return null;
    }

    /** A run that fails, or has no need to, does not close its pool. */
    @For(Arena.class)
    public static Arena ofShared() {
        return Scheduler.current().adopt(Arena.ofShared());
    }

    /** A live pool's monitor words its messages on a thread that would take no turns. */
    @For(Monitor.class)
    public static Monitor of(@Nullable String name) {
        return Monitor.NONE;
    }

    /** Flight Recorder would hold on to every pool that a run has left open. */
    @For(Monitor.class)
    public static void offerToRecordings(Monitor monitor, Supplier<Sample> sample) {}

    /** With a cause, it is what the pool has caught and cannot hand to a caller, such as the death of a daemon. */
    @For(Monitor.class)
    public static void log(Monitor monitor, System.Logger.Level level, String message, @Nullable Throwable cause) {
        if (cause != null) {
            Scheduler.current().fail(Failure.of(Scheduler.current().running(), cause));
        }
    }
}
