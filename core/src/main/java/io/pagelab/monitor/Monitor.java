package io.pagelab.monitor;

import io.pagelab.error.PoolException;
import io.pagelab.memory.Modules;
import io.pagelab.monitor.Log.Topic;
import java.lang.System.Logger.Level;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Hears what happens in one pool. Any thread may call any method, whatever it holds, unless the method says otherwise.
 * No class of an optional module is loaded unless the JVM has that module.
 */
public final class Monitor {
    /** For stepped pools, which are simulations, and for parts that stand alone. Only {@link #log} has an effect. */
    public static final Monitor NONE = new Monitor("", false);

    private static final AtomicLong UNNAMED = new AtomicLong();

    private final String name;
    private final Log log;
    private final Queue<Runnable> registrations = new ConcurrentLinkedQueue<>();

    /**
     * Whether Flight Recorder has started in this JVM. Plain: it publishes nothing, since class initialisation orders
     * {@link Events}, and a thread that sees it late only misses some events.
     */
    private boolean recorderStarted;

    private Monitor(String name, boolean live) {
        this.name = name;
        this.log = new Log(live ? "Pool " + name + ": " : "", live);
    }

    /** For a live pool. One without a name gets a number. */
    public static Monitor of(@Nullable String name) {
        return new Monitor(name != null ? name : "pool-" + UNNAMED.incrementAndGet(), true);
    }

    /** Lets recordings, present and future, see the pool. Only for the opening thread. */
    public void offerToRecordings(Supplier<Sample> sample) {
        if (Modules.has("jdk.jfr")) {
            registrations.add(RecorderLink.open(name, sample, () -> recorderStarted = true, log));
        }
    }

    /** Only for the opening thread. A failure is logged, since the pool is of use without its bean. */
    public <T> void registerBean(T bean, Class<T> type) {
        if (Modules.has("java.management")) {
            registrations.add(Bean.register(name, bean, type, log));
        } else {
            log(Level.INFO, "it has no MXBean, because this JVM lacks the module java.management", null);
        }
    }

    /** Takes back all that the JVM knows of the pool. What fails from now on is no news. */
    public void close() {
        log.mute();
        for (Runnable undo = registrations.poll(); undo != null; undo = registrations.poll()) {
            undo.run();
        }
    }

    /** Null, at no further cost, unless a recording wants the event. So are the next two. */
    public Span.@Nullable Fault beginFault() {
        return recorderStarted ? Events.beginFault(name) : null;
    }

    public Span.@Nullable DirectReclaim beginDirectReclaim() {
        return recorderStarted ? Events.beginDirectReclaim(name) : null;
    }

    public Span.@Nullable Aging beginAging() {
        return recorderStarted ? Events.beginAging(name) : null;
    }

    /** A fault on {@code region} found no frame. */
    public void outOfMemory(Object region, PoolException failure) {
        outOfMemory(region, String.valueOf(failure.getMessage()));
    }

    /** A reclaimer has the user's handler called. */
    public void outOfMemoryDeclared() {
        outOfMemory(null, "the reclaimer found no page that could leave");
    }

    public void regionKilled(Object region) {
        log.post(Topic.KILL, () -> "the out-of-memory handler closed " + region);
    }

    /** On the pool's own thread, where there is no fault to tell. */
    public void handlerFailed(RuntimeException failure) {
        log.post(Topic.KILL, () -> "the out-of-memory handler failed", failure);
    }

    public void pinsAbandoned(int pins) {
        log.post(
                Topic.LEAK,
                () -> "a handle was dropped with " + pins + (pins == 1 ? " open pin" : " open pins")
                        + "; such pages keep their frames until the pool closes");
    }

    public StoreHealth healthOf(Object store) {
        return new StoreHealth(store, log);
    }

    /** Calls the logger on this thread, which must hold no page. It is for what happens once. */
    public void log(Level level, String message, @Nullable Throwable cause) {
        log.write(level, message, cause);
    }

    private void outOfMemory(@Nullable Object region, String reason) {
        if (recorderStarted) {
            Events.outOfMemory(name, region, reason);
        }
        log.post(Topic.SHORTAGE, () -> region == null ? reason : "a fault on " + region + " found no frame: " + reason);
    }
}
