package io.pagelab.tlb;

import io.pagelab.space.Space;

/** One address-space tag of a {@link Tlb}: whose translations it holds, and as of which generation. */
final class Asid {
    /** See {@link Tlb}. */
    final long[] lines;

    Space space;
    long generation;

    Asid(Space space, int words) {
        this.lines = new long[words];
        this.space = space;
        this.generation = space.generation();
    }
}
