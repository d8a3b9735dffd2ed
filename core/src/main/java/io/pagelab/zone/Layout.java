package io.pagelab.zone;

import static io.pagelab.zone.ZoneKeys.MAX_MEMORY;
import static io.pagelab.zone.ZoneKeys.NODES;
import static io.pagelab.zone.ZoneKeys.SECTION_SIZE;
import static io.pagelab.zone.ZoneKeys.ZONES;

import io.pagelab.design.PoolSpec;
import io.pagelab.frame.Bank;
import io.pagelab.frame.Frames;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Cuts a pool into equal nodes, and each node into zones. One zone of each node is <em>elastic</em>, and takes all of
 * the node's growth and shrinking: the movable one, or else the normal one. Immutable.
 */
final class Layout {
    private static final long USUAL_SECTION_BYTES = 128 << 20;

    /** A small pool gets smaller sections, so that one pinned page does not hold all of it. */
    private static final int FEWEST_USUAL_SECTIONS = 8;

    private static final int MAX_SECTIONS = 1 << 16;

    /** One zone, and how many frames it starts with. */
    record Part(int node, Kind kind, int frames, boolean elastic) {
        String name() {
            return "node" + node + "." + kind.label();
        }
    }

    private final PoolSpec spec;
    private final int nodes;
    private final int maxFrames;
    private final List<Part> parts = new ArrayList<>();

    Layout(PoolSpec spec) {
        this.spec = spec;
        this.nodes = spec.config().get(NODES, 1);
        this.maxFrames = maxFrames(spec);
        Map<Kind, Integer> shares = spec.config().get(ZONES, ZoneKeys.ONLY_NORMAL);
        for (int node = 0; node < nodes; node++) {
            cut(node, shares);
        }
        // The zones in memory come first, because they share a segment. The home bank is never an empty one.
        parts.sort(Comparator.comparing((Part part) -> part.kind == Kind.DEVICE)
                .thenComparingInt(Part::node)
                .thenComparing(Part::kind, Comparator.reverseOrder()));
    }

    int nodes() {
        return nodes;
    }

    /** In the order of their banks. */
    List<Part> parts() {
        return parts;
    }

    /** 0 if the size is fixed. */
    int maxFrames() {
        return maxFrames;
    }

    /** What the zone has when the pool has {@code poolFrames}; less than 0 if the pool cannot be so small. */
    int framesOf(Part part, int poolFrames) {
        int growth = nodeFrames(part.node, poolFrames) - nodeFrames(part.node, spec.frames());
        return part.frames + (part.elastic ? growth : 0);
    }

    List<Bank.Shape> banks(int pageShift) {
        return parts.stream().map(part -> shape(part, pageShift)).toList();
    }

    private Bank.Shape shape(Part part, int pageShift) {
        if (!part.elastic) {
            return new Bank.Shape(0, part.frames, pageShift, part.kind == Kind.DEVICE ? spec.swapDirectory() : null);
        }
        int most = Math.max(1, framesOf(part, maxFrames));
        var elastic = new Bank.Elastic(part.frames, sectionShift(most, pageShift), spec.swapDirectory());
        return new Bank.Shape(0, most, pageShift, null, elastic);
    }

    private int sectionShift(int zoneFrames, int pageShift) {
        long fewestFrames = Math.ceilDiv(zoneFrames, MAX_SECTIONS);
        long usualFrames = Math.min(USUAL_SECTION_BYTES >> pageShift, zoneFrames / FEWEST_USUAL_SECTIONS);
        long usual = Long.highestOneBit(Math.max(usualFrames, 2 * fewestFrames - 1)) << pageShift;
        long frames = spec.config().get(SECTION_SIZE, usual) >> pageShift;
        if (frames < fewestFrames) {
            throw new IllegalArgumentException(
                    SECTION_SIZE.name() + " must hold at least a page, and cut a zone into at" + " most " + MAX_SECTIONS
                            + " sections: here, " + (fewestFrames << pageShift) + " bytes or more");
        }
        return Long.numberOfTrailingZeros(Math.min(frames, Frames.MAX_COUNT));
    }

    /** Rounds the boundaries and not the parts, so that those add up to the whole. */
    private void cut(int node, Map<Kind, Integer> shares) {
        long whole = nodeFrames(node, spec.frames());
        int sum = shares.values().stream().mapToInt(Integer::intValue).sum();
        Kind elastic = shares.containsKey(Kind.MOVABLE) ? Kind.MOVABLE : Kind.NORMAL;
        int before = 0;
        for (Map.Entry<Kind, Integer> share : shares.entrySet()) {
            int after = before + share.getValue();
            int frames = (int) (whole * after / sum - whole * before / sum);
            var part = new Part(node, share.getKey(), frames, maxFrames > 0 && share.getKey() == elastic);
            if (frames > 0 || (part.kind == Kind.MOVABLE && part.elastic)) {
                parts.add(part);
            } else if (share.getValue() > 0) {
                throw new IllegalArgumentException("in a pool of " + spec.frames() + " frames, " + NODES.name()
                        + " and " + ZONES.name() + " leave none for " + part.name());
            }
            before = after;
        }
    }

    /** Dealt out like cards, so that no node loses a frame when the pool gains one. */
    private int nodeFrames(int node, int poolFrames) {
        return Math.ceilDiv(poolFrames - node, nodes);
    }

    private static int maxFrames(PoolSpec spec) {
        long bytes = spec.config().get(MAX_MEMORY, 0L);
        long frames = bytes / spec.pageSize();
        if (bytes > 0 && (frames < spec.frames() || frames > Frames.MAX_COUNT)) {
            throw new IllegalArgumentException(MAX_MEMORY.name() + " must hold from the " + spec.frames()
                    + " frames that the pool starts with to 2^30, but holds " + frames);
        }
        return (int) frames;
    }
}
