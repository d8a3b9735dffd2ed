package io.pagelab.hunt.torture;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The last events on one page. Any thread may call any method. */
final class History {
    static final long NO_VERSION = -1;

    private static final int KEPT = 32;

    private record Event(long nanos, String thread, String what, long version) {}

    /** Plain, since an event is immutable and a reader can do without the one that is being added. */
    private final @Nullable Event[] ring = new Event[KEPT];

    private final AtomicInteger count = new AtomicInteger();

    void add(String what) {
        add(what, NO_VERSION);
    }

    void add(String what, long version) {
        ring[count.getAndIncrement() & (KEPT - 1)] =
                new Event(System.nanoTime(), Thread.currentThread().getName(), what, version);
    }

    /** Oldest first, each with its age. */
    List<String> lines() {
        List<Event> events = Arrays.stream(ring).filter(Objects::nonNull).toList();
        long now = System.nanoTime();
        return events.stream()
                .sorted(Comparator.comparingLong(event -> event.nanos - now))
                .map(event -> "-" + TimeUnit.NANOSECONDS.toMicros(now - event.nanos) + " us " + event.thread + ": "
                        + event.what + (event.version == NO_VERSION ? "" : " " + event.version))
                .toList();
    }
}
