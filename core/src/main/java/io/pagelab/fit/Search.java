package io.pagelab.fit;

import static io.pagelab.fit.Runs.NONE;
import static io.pagelab.fit.Summaries.ROOT;

/**
 * Descents of the {@link Summaries}, each in O(log n). Any thread may call any method. If the bitmap is changing, an
 * answer may be wrong, but it still comes after at most one visit to each node.
 */
record Search(Summaries tree) {
    /** The lowest index from {@code from} on at which {@code length} set bits start. */
    int firstRun(int from, int length) {
        return firstRun(ROOT, from, length);
    }

    /** As {@link #firstRun}, for a power of two that must start at a multiple of itself. */
    int firstBlock(int from, int length) {
        return firstBlock(ROOT, from, length);
    }

    /** The index after the run that includes {@code index}. */
    int endOfRun(int index) {
        int clear = firstClear(ROOT, index);
        return clear == NONE ? tree.span(ROOT) : clear;
    }

    /** The start of the highest of the maximal blocks that have this length. */
    int lastMaximalBlock(int length) {
        int node = ROOT;
        while (!tree.isLeaf(node) && tree.span(node) > length) {
            node = (tree.blocks(2 * node + 1) & length) == 0 ? 2 * node : 2 * node + 1;
        }
        if (tree.span(node) == length) {
            return tree.start(node);
        }
        return lowest(node, Long.highestOneBit(Bits.maximalBlockStarts(tree.bits(node), length)));
    }

    private int firstRun(int node, int from, int length) {
        if (isBefore(node, from) || tree.longest(node) < length) {
            return NONE;
        }
        if (tree.isLeaf(node)) {
            return lowest(node, Bits.runStarts(tree.bits(node), length) & onwards(node, from));
        }
        int inLeft = firstRun(2 * node, from, length);
        if (inLeft != NONE) {
            return inLeft;
        }
        int middle = tree.start(2 * node + 1);
        int across = Math.max(from, middle - tree.suffix(2 * node));
        return across < middle && middle + tree.prefix(2 * node + 1) - across >= length
                ? across
                : firstRun(2 * node + 1, from, length);
    }

    private int firstBlock(int node, int from, int length) {
        if (isBefore(node, from) || tree.blocks(node) < length) {
            return NONE;
        }
        if (tree.span(node) == length) {
            return tree.start(node) >= from ? tree.start(node) : NONE;
        }
        if (tree.isLeaf(node)) {
            return lowest(node, Bits.blockStarts(tree.bits(node), length) & onwards(node, from));
        }
        int inLeft = firstBlock(2 * node, from, length);
        return inLeft != NONE ? inLeft : firstBlock(2 * node + 1, from, length);
    }

    private int firstClear(int node, int from) {
        if (isBefore(node, from) || tree.longest(node) == tree.span(node)) {
            return NONE;
        }
        if (tree.isLeaf(node)) {
            return lowest(node, ~tree.bits(node) & onwards(node, from));
        }
        int inLeft = firstClear(2 * node, from);
        return inLeft != NONE ? inLeft : firstClear(2 * node + 1, from);
    }

    private boolean isBefore(int node, int index) {
        return tree.start(node) + tree.span(node) <= index;
    }

    private long onwards(int leaf, int from) {
        return -1L << Math.max(0, from - tree.start(leaf));
    }

    private int lowest(int leaf, long bits) {
        return bits == 0 ? NONE : tree.start(leaf) + Long.numberOfTrailingZeros(bits);
    }
}
