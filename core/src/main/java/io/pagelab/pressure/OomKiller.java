package io.pagelab.pressure;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.memory.Patience;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Offers the user's handler the region with the highest score, one offer at a time. Any thread may call any method,
 * but none that has a page in transit: closing a region waits for its loads.
 */
@SuppressWarnings("ReferenceEquality") // A thread is its identity.
public final class OomKiller {
    private final Space space;
    private final LongSupplier totalPages;
    private final @Nullable Consumer<Mapping> handler;
    private final Duration patience;
    private final AtomicReference<@Nullable Thread> killer = new AtomicReference<>();
    private final AtomicBoolean requested = new AtomicBoolean();

    /** Raised before {@code killer} is cleared, so the next killer sees it and spares a second region. */
    private final AtomicLong kills = new AtomicLong();

    /** The last region offered, if it outlived the offer. Plain, because only the killer uses it. */
    private @Nullable Mapping doomed;

    /** {@code patience} is how long a fault waits for another thread's handler. */
    public OomKiller(Space space, LongSupplier totalPages, @Nullable Consumer<Mapping> handler, Duration patience) {
        this.space = space;
        this.totalPages = totalPages;
        this.handler = handler;
        this.patience = patience;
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
    public boolean relieve(long killsBefore, OutOfFramesException failure) {
        if (handler == null || killer.get() == Thread.currentThread()) {
            return false;
        }
        var wait = new Patience(patience.toNanos());
        while (!killer.compareAndSet(null, Thread.currentThread())) {
            space.requireOpen();
            if (!wait.giveWay()) {
                return false;
            }
        }
        try {
            if (kills.get() == killsBefore) {
                offerVictim(handler);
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
            offerVictim(handler);
        } catch (RuntimeException failure) {
            if (!space.isClosed()) {
                System.getLogger("io.pagelab").log(Level.WARNING, "The out-of-memory handler failed.", failure);
            }
        } finally {
            killer.set(null);
        }
    }

    private void offerVictim(Consumer<Mapping> user) {
        Mapping victim = null;
        try {
            victim = doomed != null && isBeingClosed(doomed) ? null : chooseVictim();
            if (victim != null) {
                doomed = victim;
                user.accept(victim);
            }
        } finally {
            requested.set(false); // Requests made meanwhile were about the same shortage.
            if (victim != null && victim.isGone()) {
                doomed = null;
                kills.incrementAndGet();
            }
        }
    }

    /** Its memory is on the way, so another victim would be one too many. A discard that failed is not under way. */
    private static boolean isBeingClosed(Mapping mapping) {
        if (mapping.isMapped()) {
            return false;
        }
        boolean idle = mapping.tryTakeControl();
        if (idle) {
            mapping.releaseControl();
        }
        return !idle;
    }

    private @Nullable Mapping chooseVictim() {
        long total = totalPages.getAsLong();
        Mapping victim = null;
        long highest = Long.MIN_VALUE;
        for (Mapping mapping : space.mappings()) {
            int adjustment = mapping.oomAdjustment();
            if (!mapping.isMapped() || mapping.owner() == null || adjustment == -Footprint.MAX_ADJUSTMENT) {
                continue;
            }
            Footprint footprint = Footprint.of(space, mapping);
            long score = footprint.score(adjustment, total);
            if (score > highest && footprint.resident() + footprint.swapped() > 0) {
                victim = mapping;
                highest = score;
            }
        }
        return victim;
    }
}
