package io.pagelab.zone;

import java.util.Comparator;
import java.util.List;

/**
 * For each node and kind, the zones that a fault may use, best first: its own node's from that kind down, then the next
 * node's, and so on round. A worker keeps the number of its list; 0 is any memory, from node 0 on. Immutable.
 */
@SuppressWarnings("EnumOrdinal") // A fault finds its list by index.
final class Fallbacks {
    private static final Kind[] KINDS = Kind.values();

    private final Zone[][] lists;

    Fallbacks(List<Zone> zones, int nodes) {
        lists = new Zone[nodes * KINDS.length][];
        for (int number = 0; number < lists.length; number++) {
            int node = nodeOf(number);
            Kind kind = kindOf(number);
            lists[number] = zones.stream()
                    .filter(zone -> kind.fallsBackTo(zone.part().kind()))
                    .sorted(Comparator.comparingInt(
                                    (Zone zone) -> Math.floorMod(zone.part().node() - node, nodes))
                            .thenComparing(zone -> zone.part().kind()))
                    .toArray(Zone[]::new);
        }
    }

    static int number(int node, Kind kind) {
        return node * KINDS.length + kind.ordinal();
    }

    static int nodeOf(int number) {
        return number / KINDS.length;
    }

    static Kind kindOf(int number) {
        return KINDS[number % KINDS.length];
    }

    Zone[] list(int number) {
        return lists[number];
    }
}
