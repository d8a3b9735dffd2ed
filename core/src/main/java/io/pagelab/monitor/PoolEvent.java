package io.pagelab.monitor;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import org.jspecify.annotations.Nullable;

/** What all our events have in common. Their names and fields are promised, as docs/monitoring.md lists them. */
@Category({"pagelab", "Page Pool"})
abstract class PoolEvent extends Event {
    @Label("Pool")
    @Nullable
    String pool;

    /** For a caller that may hold a frame, which a throw would lose. */
    final void commitIfPossible() {
        try {
            commit();
        } catch (VirtualMachineError noHeapOrStack) {
            // Only the event is lost.
        }
    }

    /** A region's words come from the user's store, and the caller may hold a page that a throw would leave locked. */
    static @Nullable String describe(Object region) {
        try {
            return region.toString();
        } catch (RuntimeException | Error nameless) {
            return null;
        }
    }
}
