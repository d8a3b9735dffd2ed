package io.pagelab.hunt.torture;

import io.pagelab.AddressSpace;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One round's pool and lasting regions, and what its threads know of each other. Any thread may call any method. */
final class Stage {
    private final Plan plan;
    private final Signals signals;
    private final Tally tally;
    private final Weather weather;
    private final PagePool pool;
    private final AddressSpace side;
    private final Path path;
    private final @Nullable Disk disk;
    private final View file;
    private final View home;
    private final View aside;
    private final AtomicInteger serials = new AtomicInteger();
    private volatile View.Life life = View.Life.OPEN;

    Stage(Plan plan, Signals signals, Tally tally, Path folder) throws IOException {
        this.plan = plan;
        this.signals = signals;
        this.tally = tally;
        this.weather = new Weather(plan.faults(), tally);
        Plan.Data data = plan.data();
        var stores = new Stores(plan, weather, folder);
        PoolBuilder builder = PagePool.builder().swapDirectory(folder);
        plan.settings().forEach(builder::set);
        this.pool = (data.wrapsStores() ? builder.store(stores::swap) : builder).open();

        this.path = folder.resolve("data");
        int serial = nextSerial();
        List<Page> pages = View.newPages("file", serial, data.pages());
        long size = (long) data.pages() * data.filePageSize();
        this.disk = data.wrapsStores() ? stores.disk(path, pages) : null;
        Region region = disk == null
                ? pool.mapFile(path, size, data.filePageSize())
                : pool.map(FaultyStore.over(disk, weather, () -> {}), size);
        this.file = new View("file #" + serial, region, pages, 1, true);
        this.home = blank("anonymous", pool.mapAnonymous((long) data.pages() * plan.pageSize()), data.pages(), 1);
        this.side = pool.newSpace();
        if (data.quota() > 0) {
            side.setQuota(data.quota());
        }
        Region sideRegion = side.mapAnonymous((long) data.pages() * data.sidePageSize(), data.sidePageSize());
        this.aside = blank("side", sideRegion, data.pages(), 1);
    }

    /** A view of a region that was never written. */
    View blank(String kind, Region region, int pages, int stride) {
        int serial = nextSerial();
        return new View(kind + " #" + serial, region, View.newPages(kind, serial, pages), stride, false);
    }

    int nextSerial() {
        return serials.getAndIncrement();
    }

    Plan plan() {
        return plan;
    }

    Signals signals() {
        return signals;
    }

    Tally tally() {
        return tally;
    }

    Weather weather() {
        return weather;
    }

    PagePool pool() {
        return pool;
    }

    AddressSpace side() {
        return side;
    }

    /** In the pool's own space, as is {@link #home}. */
    View file() {
        return file;
    }

    View home() {
        return home;
    }

    /** In {@link #side}. */
    View aside() {
        return aside;
    }

    List<View> lasting() {
        return List.of(file, home, aside);
    }

    /** Of the pool. */
    View.Life life() {
        return life;
    }

    /** Once a close has been tried, any access may fail, even if the close did too. */
    void closePool() {
        life = View.Life.CLOSING;
        pool.close();
        life = View.Life.CLOSED;
    }

    boolean mayHaveLostFile() {
        return disk != null && disk.hasFailedSync();
    }

    /** Runs something that flushes the file if it returns, and checks that it did. */
    void checkingDurability(Runnable flush) {
        List<Page.Floors> before = file.pages().stream().map(Page::floors).toList();
        flush.run();
        if (disk != null) {
            disk.checkDurable(before);
        }
    }

    /** Once the file has been closed, and no thread is left. */
    void checkClosedFile() throws IOException {
        checkingDurability(() -> {});
        var bytes = MemorySegment.ofArray(Files.readAllBytes(path));
        for (int index = 0; index < file.count(); index++) {
            Page page = file.page(index);
            page.check(bytes.asSlice(file.offset(index), file.pageSize()), page.floors(), Invariant.DURABILITY);
        }
    }
}
