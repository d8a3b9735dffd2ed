package io.pagelab.xnu;

import io.pagelab.frame.Frames;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;

/**
 * Times a page's way from the back of the active queue to its turn as a victim. A short time means that paging cannot
 * keep up. The probe rides on a real page, so it needs no frame. Any thread may {@link #report}; the rest is for the
 * owner of the queues.
 */
final class PagingProbe {
    private final LongSupplier clock;
    private final AtomicLong trips = new AtomicLong();
    private volatile long lastTripNanos;
    private int carrier = Frames.NONE;
    private long launchedAt;

    PagingProbe(LongSupplier clock) {
        this.clock = clock;
    }

    /** Does nothing while the probe is on its way, or given {@link Frames#NONE}. */
    void launch(int newestActive) {
        if (carrier == Frames.NONE) {
            carrier = newestActive;
            launchedAt = clock.getAsLong();
        }
    }

    void chosen(int frame) {
        if (frame == carrier) {
            carrier = Frames.NONE;
            lastTripNanos = clock.getAsLong() - launchedAt;
            trips.incrementAndGet();
        }
    }

    /** The frame's page has left its place in the order. */
    void lose(int frame) {
        if (frame == carrier) {
            carrier = Frames.NONE;
        }
    }

    void report(ObjLongConsumer<String> counters) {
        counters.accept("probeTrips", trips.get());
        counters.accept("probeNanos", lastTripNanos);
    }
}
