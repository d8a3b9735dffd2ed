package io.pagelab.monitor;

import jdk.jfr.EventType;
import org.jspecify.annotations.Nullable;

/**
 * Makes an event only if a running recording has enabled its type, so that nothing rests on escape analysis. Loading this
 * class registers the types, and must wait until Flight Recorder has started. Any thread may call any method.
 */
final class Events {
    private static final EventType FAULT = EventType.getEventType(FaultEvent.class);
    private static final EventType DIRECT_RECLAIM = EventType.getEventType(DirectReclaimEvent.class);
    private static final EventType AGING = EventType.getEventType(AgingEvent.class);
    private static final EventType OUT_OF_MEMORY = EventType.getEventType(OutOfMemoryEvent.class);

    private Events() {}

    /** Takes the cost of loading, so that no fault does. */
    static void load() {}

    static Span.@Nullable Fault beginFault(String pool) {
        return FAULT.isEnabled() ? begin(new FaultEvent(), pool) : null;
    }

    static Span.@Nullable DirectReclaim beginDirectReclaim(String pool) {
        return DIRECT_RECLAIM.isEnabled() ? begin(new DirectReclaimEvent(), pool) : null;
    }

    static Span.@Nullable Aging beginAging(String pool) {
        return AGING.isEnabled() ? begin(new AgingEvent(), pool) : null;
    }

    static void outOfMemory(String pool, @Nullable Object region, String reason) {
        if (OUT_OF_MEMORY.isEnabled()) {
            var event = new OutOfMemoryEvent();
            event.pool = pool;
            event.region = region == null ? null : PoolEvent.describe(region);
            event.reason = reason;
            event.commit();
        }
    }

    private static <E extends PoolEvent> E begin(E event, String pool) {
        event.pool = pool;
        event.begin();
        return event;
    }
}
