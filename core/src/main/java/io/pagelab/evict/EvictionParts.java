package io.pagelab.evict;

import io.pagelab.frame.Frames;
import io.pagelab.pressure.MinTtl;
import io.pagelab.space.Space;
import io.pagelab.store.Swap;

/** What the {@link Evictor evictors} of all banks share. */
public record EvictionParts(Frames frames, Space space, Swap swap, Policies policies, Mover mover, MinTtl minTtl) {}
