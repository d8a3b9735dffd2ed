package io.pagelab;

/** The kinds of memory that a node may have, by the setting {@code zones}; see {@link PagePool#newHandleOn}. */
public enum ZoneKind {
    /** Holds no pinned page, so it can always be given up: a pin first moves its page out. Falls back to the next two. */
    MOVABLE,
    /** Ordinary memory. Falls back to {@link #DMA}. */
    NORMAL,
    /** The lowest frames of a node, which other faults use last. Falls back to no other kind. */
    DMA,
    /** Mapped from a file, and used only by handles that ask for it. Its pages are never moved to another kind. */
    DEVICE
}
