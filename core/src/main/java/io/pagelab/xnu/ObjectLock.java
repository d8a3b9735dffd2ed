package io.pagelab.xnu;

import io.pagelab.space.Mapping;
import org.jspecify.annotations.Nullable;

/**
 * The scan's hold on one region at a time. Others take control of a region and then wait for its pages, which may be
 * waiting for the scan; so the scan only ever tries. For the scan alone.
 */
@SuppressWarnings("ReferenceEquality") // A region is its identity.
final class ObjectLock {
    private @Nullable Mapping held;
    private @Nullable Mapping wanted;

    /** Neighbouring victims tend to share a region, so it stays held until another is needed. */
    boolean tryHold(Mapping mapping) {
        if (mapping == held) {
            return true;
        }
        release();
        if (!mapping.control().tryTake()) {
            return false;
        }
        held = mapping;
        want(null);
        return true;
    }

    void release() {
        if (held != null) {
            held.control().release();
            held = null;
        }
    }

    /** Asks other threads to hold off this region, and no longer off the last. */
    void want(@Nullable Mapping mapping) {
        if (wanted != null) {
            wanted.control().setWantedByScan(false);
        }
        wanted = mapping;
        if (mapping != null) {
            mapping.control().setWantedByScan(true);
        }
    }
}
