package io.pagelab.evict;

import io.pagelab.space.Usage;

/** A policy that files pages by their region's {@link Usage}. */
public interface HeedsUsage {
    /** Any thread may call this. It does not hold the bank's {@code frame}, which may have another page by now. */
    void usageChanged(int frame);
}
