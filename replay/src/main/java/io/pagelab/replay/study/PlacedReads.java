package io.pagelab.replay.study;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.workload.Workload;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Accesses whose pages keep their places, for a study in which it matters which are neighbours. Immutable. */
final class PlacedReads {
    private static final int MOST_ACCESSES = 250_000;
    private static final long MOST_PAGES = 1L << 40;

    private static final int OWN_ACCESSES = 100_000;
    private static final int OWN_PAGES = 1 << 21;

    private final String name;
    private final long[] pages;
    private final long[] distinct;

    private PlacedReads(String name, long[] pages) {
        this.name = name;
        this.pages = pages;
        this.distinct = LongStream.of(pages).sorted().distinct().toArray();
    }

    /** The start of a workload. */
    static PlacedReads of(Workload workload) {
        long[] pages = new long[MOST_ACCESSES];
        int count = 0;
        try (AccessCursor cursor = workload.open()) {
            while (count < MOST_ACCESSES && cursor.next()) {
                if (Long.compareUnsigned(cursor.page(), MOST_PAGES) >= 0) {
                    throw new BadInputException(workload.name() + ": this study needs pages that are numbered by their"
                            + " place, below 2^40, and " + Long.toUnsignedString(cursor.page()) + " is not");
                }
                pages[count++] = cursor.page();
            }
        }
        return new PlacedReads(workload.name(), Arrays.copyOf(pages, count));
    }

    /** Visits to objects that lie at random, aligned places. A visit reads {@code stretch} pages in a row of one. */
    static PlacedReads ofObjects(String name, int objects, int objectPages, int stretch, long seed) {
        var random = new SplittableRandom(seed);
        int[] places = random.ints(0, OWN_PAGES / objectPages)
                .distinct()
                .limit(objects)
                .toArray();
        long[] pages = new long[OWN_ACCESSES];
        for (int index = 0; index < pages.length; index++) {
            if (index % stretch == 0) {
                int object = (int) (objects * Math.pow(random.nextDouble(), 3)); // Half go to an eighth.
                pages[index] = (long) places[object] * objectPages + random.nextInt(objectPages - stretch + 1);
            } else {
                pages[index] = pages[index - 1] + 1;
            }
        }
        return new PlacedReads(name, pages);
    }

    String name() {
        return name;
    }

    LongStream pages() {
        return LongStream.of(pages);
    }

    int distinctPages() {
        return distinct.length;
    }

    /** The number after the highest page. */
    long end() {
        return distinct[distinct.length - 1] + 1;
    }

    /** How many pages there are in all the folios that it touches. */
    long footprint(int folioPages) {
        return LongStream.of(distinct).map(page -> page / folioPages).distinct().count() * folioPages;
    }

    String describe() {
        return Words.text(
                "%s (%s%,d accesses to %s)",
                name,
                pages.length == MOST_ACCESSES ? "its first " : "",
                pages.length,
                Words.counted(distinct.length, "page"));
    }
}
