package io.pagelab.hunt.scenario;

import static io.pagelab.hunt.scenario.Stage.PAGES;
import static io.pagelab.hunt.scenario.Stage.PAGE_SIZE;
import static io.pagelab.hunt.scenario.Stage.fails;
import static io.pagelab.hunt.scenario.Stage.offset;
import static io.pagelab.hunt.scenario.Stage.require;
import static io.pagelab.hunt.scenario.Stage.requireWord;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Protection;
import io.pagelab.Region;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.UnmappedException;
import java.util.stream.LongStream;

/** Stories about which page an address leads to, and with what right. */
final class Addresses {
    /** The widest page number that leaves room for another region in an address space. */
    private static final int WIDEST = 44;

    private Addresses() {}

    /** Some of the pages are resident when they lose their right, and most have been evicted. */
    static void revoke(Stage stage) {
        PagePool pool = stage.open();
        Handle handle = pool.newHandle();
        for (int page = 0; page < PAGES; page += PAGES / 4 - 1) {
            long at = offset(page);
            try (Region region = stage.mapDisk(PAGES)) {
                useEveryPage(handle, region);
                region.protect(at, PAGE_SIZE, Protection.READ_ONLY);
                stage.note("page " + page + " is made read-only");
                require(fails(ProtectionException.class, () -> handle.putLong(region, at, 1)), "it can be written");
            }
            try (Region region = stage.mapDisk(PAGES)) {
                useEveryPage(handle, region);
                region.unmap(at, PAGE_SIZE);
                stage.note("page " + page + " is unmapped");
                require(fails(UnmappedException.class, () -> handle.getLong(region, at)), "it can be read");
            }
        }
        pool.checkInvariants();
    }

    /** The pages around every power of two each get a word of their own, and more than fill the pool. */
    static void crossFieldWidths(Stage stage) {
        PagePool pool = stage.open();
        Region region = stage.mapDisk((1L << WIDEST) + 2);
        Handle handle = pool.newHandle();
        long[] pages = LongStream.rangeClosed(0, WIDEST)
                .flatMap(width -> LongStream.rangeClosed((1L << width) - 1, (1L << width) + 1))
                .distinct()
                .toArray();
        for (long page : pages) {
            handle.putLong(region, offset(page), page + 1);
        }
        stage.note("the pages around each power of two up to 2^" + WIDEST + " hold their numbers plus one");
        for (long page : pages) {
            requireWord(handle, region, page, page + 1);
        }
        region.flush();
        for (long page : pages) {
            long word = stage.disk().durable(page);
            require(word == page + 1, "the store has " + word + " in page " + page);
        }
        pool.checkInvariants();
    }

    private static void useEveryPage(Handle handle, Region region) {
        for (int page = 0; page < PAGES; page++) {
            handle.putLong(region, offset(page), 0);
        }
    }
}
