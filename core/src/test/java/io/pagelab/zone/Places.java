package io.pagelab.zone;

import static io.pagelab.testing.Pools.PAGE;

import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Tells where pages are. */
final class Places {
    private Places() {}

    /** The page's entry; its leaf must exist. */
    static long entry(Region region, long page) {
        Mapping mapping = Insides.of(region);
        long leaf = mapping.space().pageTable().findLeaf(mapping.firstPage() + page);
        return mapping.space().entries().get(Tables.entryId(Entry.table(leaf), Tables.indexOf(page)));
    }

    /** The name of a resident page's zone, such as {@code node0.normal}. */
    static String zoneOf(PagePool pool, Region region, long page) {
        long entry = entry(region, page);
        if (!Entry.isResident(entry)) {
            return "none";
        }
        var parts = Insides.of(pool).parts();
        int bank = parts.frames().bankOf(Entry.frame(entry)).index();
        return ((Zones) parts.rules()).all().get(bank).part().name();
    }

    /** The zones of these pages, with neighbours in the same one told once. */
    static List<String> zonesOf(PagePool pool, Region region, long from, long to) {
        List<String> zones = new ArrayList<>();
        for (long page = from; page < to; page++) {
            String zone = zoneOf(pool, region, page);
            if (zones.isEmpty() || !zones.getLast().equals(zone)) {
                zones.add(zone);
            }
        }
        return zones;
    }

    /** The zone's counters of these names. */
    static List<Long> counters(PagePool pool, String zone, String... names) {
        Map<String, Long> all = pool.statistics().reclaimerCounters();
        return Stream.of(names).map(name -> all.get(zone + "." + name)).toList();
    }

    static String bytesOf(long frames) {
        return Long.toString(frames * PAGE);
    }
}
