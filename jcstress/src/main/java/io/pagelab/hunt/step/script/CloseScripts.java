package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.XNU;
import static io.pagelab.hunt.step.script.Scripts.openDesign;
import static io.pagelab.hunt.step.script.Scripts.tolerate;
import static io.pagelab.hunt.step.search.Party.party;

import io.pagelab.hunt.step.search.Party;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.hunt.step.turn.Violation;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Closing the pool under threads that wait. One that outlasts the close runs into the limit of the run. */
final class CloseScripts {
    private static final String PROMISE = "close ends every waiter";
    private static final List<String> RECLAIMERS = List.of("demand", "kswapd", XNU);
    private static final int FRAMES = 4;

    /** By then the waiter has spun, and yields. */
    private static final Duration WAITING = Duration.ofNanos(120_000);

    private CloseScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("close-vs-eviction", PROMISE, CloseScripts::closeVersusEviction)
                        .over("reclaimer", RECLAIMERS),
                new Script("close-vs-frame-wait", PROMISE, CloseScripts::closeVersusFrameWait)
                        .over("reclaimer", RECLAIMERS),
                new Script("close-vs-page-wait", PROMISE, CloseScripts::closeVersusPageWait));
    }

    /** The close meets the fault, or the daemon that it waits for, in each phase of an eviction. */
    private static void closeVersusEviction(Scene scene) {
        openDesign(scene, "frames=" + FRAMES + " compressor.codec=none xnu.waitLimit=1min stallLimit=1min");
        Pages pages = Pages.anonymous(scene, FRAMES + 1);
        pages.add(0, FRAMES - 1);
        scene.race(party("faulter", () -> untilClosed(() -> pages.add(FRAMES - 1, FRAMES + 1))), closer(scene));
    }

    private static void closeVersusFrameWait(Scene scene) {
        openDesign(scene, "frames=" + FRAMES + " compressor.codec=none xnu.waitLimit=1min stallLimit=1min");
        Pages pages = Pages.anonymous(scene, FRAMES + 1);
        Party waiter = party(
                "waiter",
                () -> untilClosed(() -> {
                    for (int page = FRAMES - 1; page <= FRAMES; page++) {
                        pages.keepPinned(page);
                    }
                    throw new Violation("there are more pinned pages than frames");
                }));
        scene.race(waiter.after(() -> IntStream.range(0, FRAMES - 1).forEach(pages::keepPinned)), closer(scene));
    }

    private static void closeVersusPageWait(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 1);
        pages.keepPinned(0);
        scene.race(
                party(
                        "waiter",
                        () -> untilClosed(() -> {
                            pages.add(0);
                            throw new Violation("a write has gone past a pin");
                        })),
                closer(scene));
    }

    private static Party closer(Scene scene) {
        return party("closer", () -> {
            scene.sleep(WAITING);
            scene.close();
        });
    }

    private static void untilClosed(Runnable action) {
        tolerate(IllegalStateException.class, action);
    }
}
