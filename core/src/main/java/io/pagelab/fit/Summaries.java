package io.pagelab.fit;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;

/**
 * A complete binary tree over a bitmap, in which each node sums up the set bits beneath it. The root is node 1, the
 * children of n are 2n and 2n + 1, and a leaf covers one word. Lock-free; any thread may call any method.
 *
 * <pre>
 * word 0  63..32 prefix   the run that begins at the node's first bit
 *         31..0  suffix   the run that ends at its last
 * word 1  63..32 longest  its longest run
 *         31..0  blocks   the lengths of its maximal {@link Bits blocks}, ORed together
 * </pre>
 *
 * While the bitmap changes, a node is only a hint. It is right again once every {@link #refresh} has returned.
 */
final class Summaries {
    static final int ROOT = 1;

    private static final int HIGH_SHIFT = 32;

    private final Longs bitmap;
    private final int leaves;
    private final Longs nodes;

    /** The bitmap is clear, and has {@code leaves} words, a power of two. */
    Summaries(Memory memory, Longs bitmap, int leaves) {
        this.bitmap = bitmap;
        this.leaves = leaves;
        this.nodes = memory.longs(4L * leaves);
    }

    boolean isLeaf(int node) {
        return node >= leaves;
    }

    /** How many bits the node covers. */
    int span(int node) {
        return leaves / Integer.highestOneBit(node) * Long.SIZE;
    }

    /** The first of them. */
    int start(int node) {
        return (node - Integer.highestOneBit(node)) * span(node);
    }

    long bits(int leaf) {
        return bitmap.getVolatile(leaf - leaves);
    }

    int prefix(int node) {
        return (int) (nodes.getVolatile(2L * node) >>> HIGH_SHIFT);
    }

    int suffix(int node) {
        return (int) nodes.getVolatile(2L * node);
    }

    int longest(int node) {
        return (int) (nodes.getVolatile(2L * node + 1) >>> HIGH_SHIFT);
    }

    int blocks(int node) {
        return (int) nodes.getVolatile(2L * node + 1);
    }

    /** For a thread that has changed the bitmap in these two words or between them. */
    void refresh(int firstWord, int lastWord) {
        for (int low = leaves + firstWord, high = leaves + lastWord; low >= ROOT; low /= 2, high /= 2) {
            for (int node = low; node <= high; node++) {
                // A thread writes a node and then reads its children again, while one that changes a child then reads
                // the node. All four are volatile, so a sum that was stale when written never stays (RunsTest,
                // RunsStress).
                while (!isRight(node)) {
                    nodes.setVolatile(2L * node, ends(node));
                    nodes.setVolatile(2L * node + 1, sizes(node));
                }
            }
        }
    }

    /** For a quiet tree only. */
    boolean areAllRight() {
        int node = ROOT;
        while (node < 2 * leaves && isRight(node)) {
            node++;
        }
        return node == 2 * leaves;
    }

    private boolean isRight(int node) {
        return nodes.getVolatile(2L * node) == ends(node) && nodes.getVolatile(2L * node + 1) == sizes(node);
    }

    private long ends(int node) {
        if (isLeaf(node)) {
            long clear = ~bits(node);
            return pack(Long.numberOfTrailingZeros(clear), Long.numberOfLeadingZeros(clear));
        }
        int half = span(2 * node);
        int prefix = prefix(2 * node);
        int suffix = suffix(2 * node + 1);
        return pack(
                prefix == half ? half + prefix(2 * node + 1) : prefix,
                suffix == half ? half + suffix(2 * node) : suffix);
    }

    private long sizes(int node) {
        if (isLeaf(node)) {
            long bits = bits(node);
            return pack(Bits.longestRun(bits), Bits.blockLengths(bits));
        }
        int left = 2 * node;
        int longest = Math.max(suffix(left) + prefix(left + 1), Math.max(longest(left), longest(left + 1)));
        return pack(longest, longest == span(node) ? longest : blocks(left) | blocks(left + 1));
    }

    private static long pack(int high, int low) {
        return ((long) high << HIGH_SHIFT) | low;
    }
}
