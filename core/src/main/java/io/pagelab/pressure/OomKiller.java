package io.pagelab.pressure;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.memory.Patience;
import io.pagelab.monitor.Monitor;
import io.pagelab.space.Mapping;
import io.pagelab.space.Spaces;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Offers the user's handler the region with the highest score, one offer at a time. Any thread may call any method,
 * but none that has a page in transit: closing a region waits for its loads.
 */
@SuppressWarnings("ReferenceEquality") // A thread is its identity.
public final class OomKiller {
    private final Spaces spaces;
    private final LongSupplier totalPages;
    private final @Nullable Consumer<Mapping> handler;
    private final Duration patience;
    private final Monitor monitor;
    private final AtomicReference<@Nullable Thread> killer = new AtomicReference<>();
    private final AtomicBoolean requested = new AtomicBoolean();

    /** Raised before {@code killer} is cleared, so the next killer sees it and spares a second region. */
    private final AtomicLong kills = new AtomicLong();

    /** The last region offered, if it outlived the offer. Plain, because only the killer uses it. */
    private @Nullable Mapping doomed;

    /** {@code patience} is how long a fault waits for another thread's handler. */
    public OomKiller(
            Spaces spaces,
            LongSupplier totalPages,
            @Nullable Consumer<Mapping> handler,
            Duration patience,
            Monitor monitor) {
        this.spaces = spaces;
        this.totalPages = totalPages;
        this.handler = handler;
        this.patience = patience;
        this.monitor = monitor;
    }

    public boolean hasHandler() {
        return handler != null;
    }

    /** How many regions the handler has closed. */
    public long kills() {
        return kills.get();
    }

    /**
     * For a fault that has failed. Returns whether a region was closed since {@link #kills} was {@code killsBefore}, so
     * that it is worth trying again. What the handler throws is added to {@code failure}.
     */
    public boolean relieve(Mapping faulted, long killsBefore, OutOfFramesException failure) {
        if (handler == null || killer.get() == Thread.currentThread()) {
            return false;
        }
        var wait = new Patience(patience.toNanos());
        while (!killer.compareAndSet(null, Thread.currentThread())) {
            spaces.requireOpen();
            if (!wait.giveWay()) {
                return false;
            }
        }
        try {
            if (kills.get() == killsBefore) {
                offerVictim(handler, other -> frameShift(other) == frameShift(faulted));
            }
        } catch (RuntimeException refused) {
            failure.addSuppressed(refused);
        } finally {
            killer.set(null);
        }
        return kills.get() != killsBefore;
    }

    /** For a reclaimer, which must not run the user's code itself. Another thread must {@link #serveRequest}. */
    public void request() {
        requested.set(true);
    }

    public void serveRequest() {
        if (handler == null || !requested.get()) {
            return;
        }
        if (!killer.compareAndSet(null, Thread.currentThread())) {
            requested.set(false); // A fault is seeing to it.
            return;
        }
        try {
            monitor.outOfMemoryDeclared();
            offerVictim(handler, _ -> true);
        } catch (RuntimeException failure) {
            if (!spaces.isClosed()) {
                monitor.handlerFailed(failure);
            }
        } finally {
            killer.set(null);
        }
    }

    private void offerVictim(Consumer<Mapping> user, Predicate<Mapping> wouldHelp) {
        Mapping victim = null;
        try {
            victim = doomed != null && isBeingClosed(doomed) ? null : chooseVictim(wouldHelp);
            if (victim != null) {
                doomed = victim;
                user.accept(victim);
            }
        } finally {
            requested.set(false); // Requests made meanwhile were about the same shortage.
            if (victim != null && victim.isGone()) {
                doomed = null;
                kills.incrementAndGet();
                monitor.regionKilled(victim);
            }
        }
    }

    /** Its memory is on the way, so another victim would be one too many. A discard that failed is not under way. */
    private static boolean isBeingClosed(Mapping mapping) {
        if (mapping.isMapped()) {
            return false;
        }
        boolean idle = mapping.control().tryTake();
        if (idle) {
            mapping.control().release();
        }
        return !idle;
    }

    /** A region of another allocation class has no frame that the fault could use. */
    private int frameShift(Mapping mapping) {
        return Math.min(mapping.pageShift(), spaces.pageShift());
    }

    private @Nullable Mapping chooseVictim(Predicate<Mapping> wouldHelp) {
        long total = totalPages.getAsLong();
        Mapping victim = null;
        long highest = Long.MIN_VALUE;
        for (Mapping mapping : spaces.mappings()) {
            int adjustment = mapping.oomAdjustment();
            if (!mapping.isMapped()
                    || mapping.owner() == null
                    || mapping.sharedFile() != null // Its pages would stay, for the file's other mappings.
                    || adjustment == -Footprint.MAX_ADJUSTMENT
                    || !wouldHelp.test(mapping)) {
                continue;
            }
            Footprint footprint = Footprint.of(mapping);
            long score = footprint.score(adjustment, total);
            if (score > highest && footprint.resident() + footprint.swapped() > 0) {
                victim = mapping;
                highest = score;
            }
        }
        return victim;
    }
}
