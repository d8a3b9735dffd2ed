package io.pagelab.redis;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.ObjLongConsumer;

/** What one store counts. Any thread may call any method. */
final class Tally {
    enum Event {
        ROUND_TRIP("redis.roundTrips"),
        PAGE_WRITTEN("redis.pagesWritten"),
        PAGE_READ("redis.pagesRead"),
        PAGE_LOST("redis.lostReads"),
        RETRY("redis.retriesMade"),
        OUTAGE("redis.outages"),
        REDIRECT("redis.redirects");

        private final String counter;

        Event(String counter) {
            this.counter = counter;
        }
    }

    private final AtomicLongArray counts = new AtomicLongArray(Event.values().length);

    @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
    void add(Event event, int count) {
        counts.addAndGet(event.ordinal(), count);
    }

    @SuppressWarnings("EnumOrdinal")
    void report(ObjLongConsumer<String> counters) {
        for (Event event : Event.values()) {
            counters.accept(event.counter, counts.get(event.ordinal()));
        }
    }
}
