package io.pagelab.hunt.torture;

import java.util.EnumSet;
import java.util.Set;

/** What a check's rounds dwell on, so that a bug of that kind is met in seconds. */
enum Focus {
    /** Hits, faults and evictions race, over slow but sound stores. */
    EVICTION(EnumSet.of(Fault.SLOW_READ, Fault.SLOW_WRITE, Fault.ABANDONED_HANDLE)),
    /** Stores fail in every way, and flushes are frequent. */
    FAILING_STORE(EnumSet.allOf(Fault.class)),
    /** Regions are mapped, forked, protected and unmapped under the threads that use them. */
    SPACES(EnumSet.of(Fault.SLOW_READ, Fault.SLOW_WRITE, Fault.FAILED_READ, Fault.ABANDONED_HANDLE)),
    /** Folios, nodes, quotas, resizing, tiers and the compressor. */
    MEMORY(EnumSet.of(Fault.SLOW_READ, Fault.SLOW_WRITE, Fault.FAILED_WRITE, Fault.ABANDONED_HANDLE)),
    /** The pool closes under running and waiting threads. */
    CLOSE(EnumSet.allOf(Fault.class)),
    /** Each round takes one of the others' focus, or mixes them all. */
    ALL(EnumSet.allOf(Fault.class));

    @SuppressWarnings("ImmutableEnumChecker") // It is an unmodifiable copy.
    private final Set<Fault> faults;

    Focus(Set<Fault> faults) {
        this.faults = Set.copyOf(faults);
    }

    boolean allows(Fault fault) {
        return faults.contains(fault);
    }
}
