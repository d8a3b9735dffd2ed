package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.hunt.step.search.Party;
import io.pagelab.hunt.step.search.Scene;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * A region whose every access checks itself. A page starts with its count of writes times a number of its own, so a
 * read can tell another page's bytes, a lost write and a stale one. After the script, every page is read again.
 */
final class Pages {
    private static final int COUNT_BITS = 16;

    /** Two further words, which {@link #rewrite} keeps equal. */
    private static final int TWIN = Long.BYTES;

    private static final int OTHER_TWIN = 2 * Long.BYTES;

    final Region region;

    private final Scene scene;
    private final long salt;

    /** For each page: the writes that have ended or been seen, that have begun, and that have not yet ended. */
    private final long[] least;

    private final long[] most;
    private final int[] underWay;
    private int checked;

    private Pages(Scene scene, Region region, long salt, long[] least, long[] most, int[] underWay) {
        this.scene = scene;
        this.region = region;
        this.salt = salt;
        this.least = least;
        this.most = most;
        this.underWay = underWay;
        this.checked = least.length;
        scene.checkPages(() -> read(0, checked));
    }

    static Pages of(Scene scene, Region region) {
        int count = (int) region.pages();
        long salt = region.address() / scene.pool().pageSize();
        return new Pages(scene, region, salt, new long[count], new long[count], new int[count]);
    }

    static Pages anonymous(Scene scene, int count) {
        return of(scene, scene.pool().mapAnonymous((long) count * scene.pool().pageSize()));
    }

    static Pages on(Scene scene, Disk disk) {
        return of(scene, scene.pool().map(disk, disk.size()));
    }

    /** The same pages, through another mapping. */
    Pages through(Region shared) {
        return new Pages(scene, shared, salt, least, most, underWay);
    }

    /** A region that has these pages as they are now, and goes its own way. */
    Pages copiedTo(Region copy) {
        return copiedBy(() -> copy);
    }

    /** As {@link #copiedTo}, for a copy that {@code make} takes at some moment while writes go on. */
    Pages copiedBy(Supplier<Region> make) {
        long[] before = least.clone();
        Region copy = make.get();
        return new Pages(scene, copy, salt, before, most.clone(), new int[most.length]);
    }

    /** For a region that has been closed, or may have lost its contents. */
    void forget() {
        checked = 0;
    }

    /** Returns the page's count of writes. */
    long read(int page) {
        long floor = least[page];
        return saw(page, floor, scene.handle().getLong(region, offset(page)));
    }

    void read(int from, int to) {
        for (int page = from; page < to; page++) {
            read(page);
        }
    }

    /** Reads the whole page in one access. */
    void copy(int page) {
        long floor = least[page];
        MemorySegment bytes = MemorySegment.ofArray(new long[region.pageSize() / Long.BYTES]);
        scene.handle().read(region, offset(page), bytes);
        sawWhole(page, floor, bytes);
    }

    /** An atomic increment, which may race with others. */
    void add(int page) {
        write(page, () -> scene.handle().getAndAddLong(region, offset(page), unit(page)));
    }

    void add(int from, int to) {
        for (int page = from; page < to; page++) {
            add(page);
        }
    }

    /** A plain store, for a page with one writer. After a first, it takes the hit path. */
    void put(int page) {
        write(page, () -> scene.handle().putLong(region, offset(page), most[page] * unit(page)));
    }

    /** An increment under a pin, in three stores. */
    void rewrite(int page) {
        write(page, () -> {
            try (PinnedPage pin = scene.handle().pinForWriting(region, page)) {
                long value = pin.segment().get(Disk.WORD, 0) + unit(page);
                pin.segment().set(Disk.WORD, TWIN, value);
                pin.segment().set(Disk.WORD, 0, value);
                pin.segment().set(Disk.WORD, OTHER_TWIN, value);
            }
        });
    }

    /** Takes a pin that stays open until after the script, when the page must be as it was. */
    void keepPinned(int page) {
        long floor = least[page];
        MemorySegment bytes = scene.handle().pinForReading(region, page).segment();
        long first = sawWhole(page, floor, bytes);
        scene.checkPin(() -> require(sawWhole(page, floor, bytes) == first, "page %d changed under a pin", page));
    }

    void readPinned(int page) {
        pin(page).run();
    }

    /** Takes a pin, and returns what checks the page once more and closes it. */
    private Runnable pin(int page) {
        long floor = least[page];
        PinnedPage pin = scene.handle().pinForReading(region, page);
        long first = sawWhole(page, floor, pin.segment());
        return () -> {
            require(sawWhole(page, floor, pin.segment()) == first, "page %d changed under a pin", page);
            pin.close();
        };
    }

    /** A party that holds a pin from before the race, and closes it after {@code time}. */
    Party unpinner(int page, Duration time) {
        List<Runnable> unpin = new ArrayList<>();
        return party("pinner", () -> {
                    scene.sleep(time);
                    unpin.getFirst().run();
                })
                .after(() -> unpin.add(pin(page)));
    }

    /** Flushes, and requires the writes that had ended to be durable. */
    void flush(Disk disk) {
        long[] floors = least.clone();
        region.flush();
        for (int page = 0; page < floors.length; page++) {
            saw(page, floors[page], disk.durableWord(page));
        }
    }

    private void write(int page, Runnable access) {
        most[page]++;
        underWay[page]++;
        try {
            access.run();
        } catch (RuntimeException refused) {
            most[page]--;
            throw refused;
        } finally {
            underWay[page]--;
        }
        least[page] = Math.max(least[page], most[page] - underWay[page]);
    }

    private long sawWhole(int page, long floor, MemorySegment bytes) {
        require(bytes.get(Disk.WORD, TWIN) == bytes.get(Disk.WORD, OTHER_TWIN), "a read of page %d is torn", page);
        return saw(page, floor, bytes.get(Disk.WORD, 0));
    }

    private long saw(int page, long floor, long word) {
        long count = word & ((1 << COUNT_BITS) - 1);
        require(word == count * unit(page), "page %d has the word %#x, which was never written to it", page, word);
        require(count >= floor, "page %d has %d writes, but %d had ended", page, count, floor);
        require(count <= most[page], "page %d has %d writes, but only %d had begun", page, count, most[page]);
        least[page] = Math.max(least[page], count);
        return count;
    }

    private long unit(int page) {
        return ((salt + page + 1) << COUNT_BITS) + 1;
    }

    private long offset(int page) {
        return (long) page * region.pageSize();
    }
}
