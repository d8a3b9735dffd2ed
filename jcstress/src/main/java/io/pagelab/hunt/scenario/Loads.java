package io.pagelab.hunt.scenario;

import static io.pagelab.hunt.scenario.Stage.PAGES;
import static io.pagelab.hunt.scenario.Stage.fails;
import static io.pagelab.hunt.scenario.Stage.offset;
import static io.pagelab.hunt.scenario.Stage.require;
import static io.pagelab.hunt.scenario.Stage.requireWord;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.error.PageBusyException;
import io.pagelab.error.StoreException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stories in which a read from the store fails, or takes its time. */
final class Loads {
    private static final long OLD = 1;
    private static final long NEW = 2;

    private Loads() {}

    static void fail(Stage stage) {
        PagePool pool = stage.open();
        Region region = stage.mapDisk(PAGES);
        Handle handle = pool.newHandle();
        stage.disk().failReads();
        for (int page = 0; page < PAGES; page++) {
            long at = offset(page);
            stage.disk().preset(page, page + 1);
            require(fails(StoreException.class, () -> handle.getLong(region, at)), "a read that failed was used");
            pool.checkInvariants();
        }
        stage.note("every page has failed to load; the store recovers");
        stage.disk().heal();
        for (int page = 0; page < PAGES; page++) {
            requireWord(handle, region, page, page + 1);
        }
        pool.checkInvariants();
    }

    static void readDuringLoad(Stage stage) {
        PagePool pool = stage.open(builder -> builder.latchLimit(Stage.AT_ONCE));
        Region region = stage.mapDisk(1);
        stage.disk().preset(0, OLD);
        loadWhile(stage, pool.newHandle(), region, "reading", other -> requireWord(other, region, 0, OLD));
        pool.checkInvariants();
    }

    static void writeDuringLoad(Stage stage) {
        PagePool pool = stage.open(builder -> builder.latchLimit(Stage.AT_ONCE));
        Region region = stage.mapDisk(1);
        Handle handle = pool.newHandle();
        var latest = new AtomicLong(OLD);
        stage.disk().preset(0, OLD);
        loadWhile(stage, handle, region, "writing", other -> {
            other.putLong(region, 0, NEW);
            latest.set(NEW);
        });
        requireWord(handle, region, 0, latest.get());
        pool.checkInvariants();
    }

    /** Holds the load of page 0 until another thread has done its work, or has given up waiting for the page. */
    private static void loadWhile(Stage stage, Handle handle, Region region, String what, Consumer<Handle> work) {
        var failure = new AtomicReference<@Nullable RuntimeException>();
        stage.disk().duringNextRead(() -> {
            try {
                boolean waited = fails(PageBusyException.class, stage.start(what + " page 0", work)::finish);
                stage.note(waited ? "it waits for the load, and gives up" : "it does not wait for the load");
            } catch (RuntimeException thrown) {
                failure.set(thrown); // The pool would take it for the store's.
            }
        });
        stage.note("a load of page 0 is held in the store");
        handle.getLong(region, 0);
        stage.note("the load has ended");
        RuntimeException thrown = failure.get();
        if (thrown != null) {
            throw thrown;
        }
    }
}
