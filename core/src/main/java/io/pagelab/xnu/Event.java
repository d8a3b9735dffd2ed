package io.pagelab.xnu;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** What the policy and the reclaimer count. The manual defines them. */
enum Event {
    DEACTIVATIONS,
    REACTIVATIONS,
    FORCED_RECLAIMS,
    BUSY_PAGES,
    BINS_AGED,

    RUNS,
    FUTILE_RUNS,
    YIELDS,
    LOCK_MISSES,
    EMPTY_WAITS,
    BURST_WAITS,
    FLOW_WAITS,
    DEADLOCKS,
    QUEUE_OVERFLOWS,
    RESCUED_PAGES,
    PURGES,
    DISCARDED_PAGES,
    JETSAMS,
    ORDINARY_WAITS,
    PRIVILEGED_WAITS,
    FAILED_WAITS;

    static final Set<Event> OF_POLICY = Collections.unmodifiableSet(EnumSet.range(DEACTIVATIONS, BINS_AGED));
    static final Set<Event> OF_RECLAIMER = Collections.unmodifiableSet(EnumSet.range(RUNS, FAILED_WAITS));
}
