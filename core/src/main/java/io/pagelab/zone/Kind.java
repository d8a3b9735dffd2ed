package io.pagelab.zone;

import java.util.Locale;

/** The kinds of zone, in the order in which a fault tries those of one node. {@code ZoneKind} defines them. */
public enum Kind {
    MOVABLE,
    NORMAL,
    DMA,
    DEVICE;

    /** Whether a fault that asks for this kind may have a frame of {@code other}. */
    boolean fallsBackTo(Kind other) {
        return this == other || (other != DEVICE && compareTo(other) < 0);
    }

    /** As in settings and counters. */
    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
