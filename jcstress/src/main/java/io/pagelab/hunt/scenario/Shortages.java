package io.pagelab.hunt.scenario;

import static io.pagelab.hunt.scenario.Stage.PAGES;
import static io.pagelab.hunt.scenario.Stage.fails;
import static io.pagelab.hunt.scenario.Stage.require;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Stories in which every frame is pinned. */
final class Shortages {
    private static final int WAITERS = 3;

    private Shortages() {}

    static void pinEverything(Stage stage) {
        PagePool pool = stage.open(builder -> builder.stallLimit(Stage.AT_ONCE));
        Region region = stage.mapDisk(PAGES);
        stage.start("pinning pages until no frame is left", handle -> {
                    List<PinnedPage> pins = new ArrayList<>();
                    require(
                            fails(OutOfFramesException.class, () -> pin(handle, region, 0, pins)),
                            "no pin was refused");
                    stage.note("pin " + (pins.size() + 1) + " is refused, and the first is closed");
                    pins.getFirst().close();
                    // A background reclaimer may hold the one frame for longer than so short a stall limit.
                    while (fails(OutOfFramesException.class, () -> handle.pinForReading(region, PAGES - 1))) {
                        Thread.onSpinWait();
                    }
                })
                .finish();
        pool.checkInvariants();
    }

    static void closeOnWaiters(Stage stage) {
        stage.open();
        Region region = stage.mapDisk((long) WAITERS * PAGES);
        List<Actor> waiters = IntStream.range(0, WAITERS)
                .mapToObj(waiter -> stage.start(
                        "pinning more pages than fit",
                        handle -> pin(handle, region, waiter * PAGES, new ArrayList<>())))
                .toList();
        waiters.forEach(Actor::awaitSleep);
        stage.note("the pool closes while they wait for frames");
        stage.startClosing().finish();
        for (Actor waiter : waiters) {
            require(fails(IllegalStateException.class, waiter::finish), "a thread pinned more pages than fit");
        }
    }

    private static void pin(Handle handle, Region region, int first, List<PinnedPage> pins) {
        for (int page = first; page < first + PAGES; page++) {
            pins.add(handle.pinForReading(region, page));
        }
    }
}
