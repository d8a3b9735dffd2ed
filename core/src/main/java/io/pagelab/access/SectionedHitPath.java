package io.pagelab.access;

import io.pagelab.space.Mapping;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Counters;

/**
 * The hit path of a pool with shootdowns: the same code inside an access section. An access that it hands on leaves the
 * section before it waits for anything. This is a subclass, and not a branch, so that a JVM with only lazy pools never
 * loads it and compiles their hits as if it did not exist. Only the handle's thread may call it.
 */
final class SectionedHitPath extends HitPath {
    private final Tlb sections;

    private SectionedHitPath(HitParts parts, Accessor accessor, Tlb tlb, Counters counters) {
        super(parts, accessor, tlb, counters);
        this.sections = tlb;
    }

    /** Declares the superclass, or verifying the caller would load this one. */
    static HitPath of(HitParts parts, Accessor accessor, Tlb tlb, Counters counters) {
        return new SectionedHitPath(parts, accessor, tlb, counters);
    }

    @Override
    public long load(Mapping mapping, long offset, int width) {
        sections.enter(mapping);
        try {
            return super.load(mapping, offset, width);
        } finally {
            sections.leave();
        }
    }

    @Override
    public void store(Mapping mapping, long offset, int width, long value) {
        sections.enter(mapping);
        try {
            super.store(mapping, offset, width, value);
        } finally {
            sections.leave();
        }
    }

    @Override
    int skipHits(Mapping mapping, int[] pages, int from, int to) {
        sections.enter(mapping);
        try {
            return super.skipHits(mapping, pages, from, to);
        } finally {
            sections.leave();
        }
    }
}
