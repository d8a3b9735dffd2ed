package io.pagelab.access;

import io.pagelab.evict.Evictor;
import io.pagelab.frame.Frames;
import io.pagelab.space.Space;
import io.pagelab.store.SwapArea;
import io.pagelab.worker.Workers;
import java.time.Duration;

/** The parts of a pool that all its {@link Accessor accessors} share. */
public record AccessParts(
        Frames frames,
        Space space,
        SwapArea swap,
        Workers workers,
        Evictor evictor,
        Faults faults,
        HitParts hitParts,
        Starvation starvation,
        int tlbLines,
        Duration latchLimit) {}
