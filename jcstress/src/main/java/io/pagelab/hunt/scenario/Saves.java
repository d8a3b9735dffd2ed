package io.pagelab.hunt.scenario;

import static io.pagelab.hunt.scenario.Stage.FRAMES;
import static io.pagelab.hunt.scenario.Stage.PAGES;
import static io.pagelab.hunt.scenario.Stage.fails;
import static io.pagelab.hunt.scenario.Stage.offset;
import static io.pagelab.hunt.scenario.Stage.require;
import static io.pagelab.hunt.scenario.Stage.requireWord;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import java.util.concurrent.CompletableFuture;

/** Stories in which something comes between a dirty page and its store. */
final class Saves {
    /** A fault that needs this many failed writes to give up has no bound worth the name. */
    private static final long ENDLESS = 50_000;

    private Saves() {}

    static void failWrites(Stage stage) {
        PagePool pool = stage.open();
        Region region = stage.mapDisk(PAGES);
        Handle handle = pool.newHandle();
        stage.disk().failWrites(ENDLESS);
        int written = 0;
        while (written < PAGES && !failsToWrite(handle, region, written)) {
            written++;
        }
        stage.note("the store refuses every write, and " + written + " pages are dirty");
        require(written <= FRAMES, "a fault did not give up within " + ENDLESS + " failed writes");
        stage.disk().heal();
        stage.note("the store recovers");
        region.flush();
        requireDurable(stage, written);
        fill(handle, region, PAGES);
        region.flush();
        requireDurable(stage, PAGES);
        pool.checkInvariants();
    }

    static void failSync(Stage stage) {
        PagePool pool = stage.open();
        Handle handle = pool.newHandle();
        Region region = stage.mapDisk(PAGES);
        try {
            for (int pages : new int[] {1, PAGES}) {
                fill(handle, region, pages);
                stage.disk().failSyncs();
                require(fails(StoreException.class, region::flush), "flush succeeded although its sync failed");
                stage.note("with " + pages + " pages written a sync fails, and the store drops what it had taken");
                stage.disk().heal();
                if (!fails(StoreException.class, region::flush)) {
                    requireDurable(stage, pages);
                }
            }
        } finally {
            region.discard();
        }
        pool.checkInvariants();
    }

    static void writeDuringFlush(Stage stage) {
        PagePool pool = stage.open();
        Region region = stage.mapDisk(1);
        pool.newHandle().putLong(region, 0, -2);
        stage.disk()
                .duringNextSync(() -> stage.start("writing between the flush's write and its sync", other -> {
                            fill(other, region, 1);
                        })
                        .finish());
        region.flush();
        stage.note("the flush has ended, and another follows");
        region.flush();
        requireDurable(stage, 1);
        pool.checkInvariants();
    }

    /** It waits for a real disk, so it uses no {@link Actor}. */
    static void interrupt(Stage stage) {
        PagePool pool = stage.open();
        Region region = pool.mapFile(stage.file(), offset(PAGES));
        stage.note("an interrupted thread writes a file three times the pool");
        var keptFlag = CompletableFuture.supplyAsync(
                () -> {
                    Thread.currentThread().interrupt();
                    try (Handle interrupted = pool.newHandle()) {
                        fill(interrupted, region, PAGES);
                    }
                    return Thread.interrupted();
                },
                work -> Thread.ofPlatform().daemon().start(work));
        require(keptFlag.join(), "the pool cleared a thread's interrupt");
        stage.note("another thread reads, flushes and closes it");
        Handle handle = pool.newHandle();
        for (int page = 0; page < PAGES; page++) {
            requireWord(handle, region, page, page + 1);
        }
        region.flush();
        region.close();
        pool.checkInvariants();
    }

    private static boolean failsToWrite(Handle handle, Region region, int page) {
        return fails(StoreException.class, () -> handle.putLong(region, offset(page), page + 1));
    }

    private static void fill(Handle handle, Region region, int pages) {
        for (int page = 0; page < pages; page++) {
            handle.putLong(region, offset(page), page + 1);
        }
    }

    private static void requireDurable(Stage stage, int pages) {
        for (int page = 0; page < pages; page++) {
            long word = stage.disk().durable(page);
            require(word == page + 1, "flush succeeded, but the store has " + word + " in page " + page);
        }
    }
}
