package io.pagelab.evict;

import io.pagelab.frame.Frames;
import io.pagelab.monitor.Monitor;
import io.pagelab.pressure.MinTtl;
import io.pagelab.share.Mappers;
import io.pagelab.space.Spaces;
import io.pagelab.store.Swap;

/** What the {@link Evictor evictors} of all banks share. */
public record EvictionParts(
        Frames frames,
        Spaces spaces,
        Swap swap,
        Mappers mappers,
        Policies policies,
        Mover mover,
        MinTtl minTtl,
        int joinedWrites,
        Monitor monitor) {}
