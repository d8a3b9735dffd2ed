package io.pagelab.space;

import java.util.ArrayList;
import java.util.List;

/** A region cut into runs of pages with equal rights: Linux's VMAs. Neighbours always differ. Immutable. */
public final class Areas {
    /** The pages from {@code from} up to {@code to}. */
    public record Area(long from, long to, Rights rights) {}

    private final Area[] areas;

    private Areas(Area... areas) {
        this.areas = areas;
    }

    static Areas writable(long pages) {
        return new Areas(new Area(0, pages, Rights.WRITE));
    }

    public List<Area> list() {
        return List.of(areas);
    }

    public Rights at(long page) {
        return areas[indexOf(page)].rights;
    }

    /** The least that any of the pages from {@code from} up to {@code to} allows. {@code to} may lie past the end. */
    public Rights least(long from, long to) {
        Rights least = Rights.WRITE;
        for (int index = indexOf(from); index < areas.length && areas[index].from < to; index++) {
            least = areas[index].rights.compareTo(least) < 0 ? areas[index].rights : least;
        }
        return least;
    }

    /** Splits the areas at both ends of a range, gives it {@code rights}, and merges the neighbours that then agree. */
    public Areas with(long from, long to, Rights rights) {
        List<Area> result = new ArrayList<>();
        for (Area area : areas) {
            append(result, area.from, Math.min(area.to, from), area.rights);
            append(result, Math.max(area.from, from), Math.min(area.to, to), rights);
            append(result, Math.max(area.from, to), area.to, area.rights);
        }
        return new Areas(result.toArray(Area[]::new));
    }

    private static void append(List<Area> areas, long from, long to, Rights rights) {
        if (from < to) {
            boolean merges = !areas.isEmpty() && areas.getLast().rights == rights;
            areas.add(new Area(merges ? areas.removeLast().from : from, to, rights));
        }
    }

    private int indexOf(long page) {
        int low = 0;
        int high = areas.length - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (areas[middle].to <= page) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
