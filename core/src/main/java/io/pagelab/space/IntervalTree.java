package io.pagelab.space;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjLongConsumer;

/**
 * Which regions cover which pages of a file or an {@link AnonVma}. It is immutable, so that eviction can search it
 * without a lock: a sorted array, read as a balanced tree whose every node knows the furthest end below it.
 */
public final class IntervalTree {
    static final IntervalTree EMPTY = new IntervalTree(List.of());

    /** A region whose page 0 is the page {@code first} of what it maps. */
    private record Node(long first, Mapping region) {
        long end() {
            return first + region.pages();
        }
    }

    private final Node[] nodes;
    private final long[] furthestEnds;

    private IntervalTree(List<Node> sorted) {
        nodes = sorted.toArray(Node[]::new);
        furthestEnds = new long[nodes.length];
        augment(0, nodes.length);
    }

    public int size() {
        return nodes.length;
    }

    /** Visits each region that covers the page {@code index}, with that page's number in the region. */
    public void forEachCovering(long index, ObjLongConsumer<Mapping> visitor) {
        search(0, nodes.length, index, visitor);
    }

    IntervalTree with(Mapping region, long first) {
        List<Node> more = new ArrayList<>(List.of(nodes));
        more.add(new Node(first, region));
        more.sort(Comparator.comparingLong(Node::first));
        return new IntervalTree(more);
    }

    IntervalTree without(Mapping region) {
        List<Node> fewer = new ArrayList<>(List.of(nodes));
        fewer.removeIf(node -> node.region.equals(region));
        return new IntervalTree(fewer);
    }

    private long augment(int from, int to) {
        if (from == to) {
            return 0;
        }
        int root = (from + to) >>> 1;
        furthestEnds[root] = Math.max(nodes[root].end(), Math.max(augment(from, root), augment(root + 1, to)));
        return furthestEnds[root];
    }

    private void search(int from, int to, long index, ObjLongConsumer<Mapping> visitor) {
        int root = (from + to) >>> 1;
        if (from == to || furthestEnds[root] <= index) {
            return;
        }
        search(from, root, index, visitor);
        Node node = nodes[root];
        if (node.first <= index) {
            if (index < node.end()) {
                visitor.accept(node.region, index - node.first);
            }
            search(root + 1, to, index, visitor);
        }
    }
}
