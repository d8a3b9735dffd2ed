package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.XNU;
import static io.pagelab.hunt.step.script.Scripts.openDesign;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.PagePool;
import io.pagelab.hunt.step.search.Party;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Lock-freedom. One thread is frozen in a fault, an eviction or a free, while two others take their own pages through
 * the whole pool several times. Then it goes on, and every page must be right.
 */
final class FreezeScripts {
    private static final String PROMISE = "a thread that stands still keeps no other from faulting other pages";
    private static final int FRAMES = 16;

    /** Each of the two writes this many, and reads them back. */
    private static final int OTHERS_PAGES = FRAMES + FRAMES / 2;

    /** Twice the wait for the scan of {@code xnu}, which is the longest that the design allows here. */
    private static final Duration LONGEST_ACCESS = Duration.ofMillis(10);

    private static final Duration REST = Duration.ofNanos(100_000);

    private FreezeScripts() {}

    static List<Script> all() {
        List<String> withDaemons = PagePool.reclaimers().stream()
                .filter(name -> !name.equals("demand"))
                .toList();
        return List.of(
                overDesigns("freeze-fault", PagePool.reclaimers(), FreezeScripts::fault),
                overDesigns("freeze-evict", PagePool.reclaimers(), FreezeScripts::evict),
                overDesigns("freeze-daemon", withDaemons, FreezeScripts::daemon),
                overDesigns("freeze-free", PagePool.reclaimers(), FreezeScripts::free));
    }

    /** The reclaimer {@code xnu} works with its own policy alone. */
    private static Script overDesigns(String name, List<String> reclaimers, Consumer<Scene> body) {
        Script all =
                new Script(name, PROMISE, body).over("reclaimer", reclaimers).over("policy", PagePool.policies());
        List<Map<String, String>> possible = all.variants().stream()
                .filter(variant -> !XNU.equals(variant.get("reclaimer")) || XNU.equals(variant.get("policy")))
                .toList();
        return new Script(name, PROMISE, possible, body);
    }

    /** The pool's first fault, which builds the tables that the others need too, and then one that reads a file. */
    static void fault(Scene scene) {
        openDesign(scene, "frames=" + FRAMES);
        Pages pages = Pages.anonymous(scene, 1);
        Pages file = Pages.on(scene, new Disk(scene, 1));
        scene.freeze(
                party("faulter", () -> {
                    pages.add(0);
                    file.read(0);
                }),
                others(scene));
    }

    /** It brings evicted pages back until it has had to evict for itself. */
    static void evict(Scene scene) {
        openDesign(scene, "frames=" + FRAMES);
        Pages pages = Pages.anonymous(scene, 2 * FRAMES);
        pages.add(0, 2 * FRAMES);
        scene.freeze(
                party("evictor", () -> {
                    for (int page = 0; scene.handle().directReclaims() == 0; page++) {
                        pages.add(page);
                    }
                }),
                others(scene));
    }

    /** The pool is full of dirty pages of both kinds, and its daemons have been woken. */
    static void daemon(Scene scene) {
        openDesign(scene, "frames=" + FRAMES);
        Pages pages = Pages.anonymous(scene, FRAMES / 2);
        Pages file = Pages.on(scene, new Disk(scene, FRAMES / 2));
        scene.holdDaemons();
        for (int page = 0; page < FRAMES / 2; page++) {
            pages.add(page);
            file.add(page);
        }
        scene.freezeDaemon(others(scene));
    }

    /** A region goes, with its frames, swap slots and tables, and then a handle, with its batch. */
    static void free(Scene scene) {
        openDesign(scene, "frames=" + FRAMES + " freeBatch=2");
        Pages leaving = Pages.anonymous(scene, 2);
        Pages staying = Pages.anonymous(scene, FRAMES);
        leaving.forget();
        Party freer = party("freer", () -> {
            leaving.region.close();
            scene.handle().close();
        });
        scene.freeze(
                freer.after(() -> {
                    leaving.add(0);
                    staying.add(0, FRAMES);
                    leaving.add(1);
                }),
                others(scene));
    }

    /** One never lets a daemon run unless it must, and the other does after every few pages. */
    static List<Party> others(Scene scene) {
        return List.of(other(scene, "eager", Integer.MAX_VALUE), other(scene, "patient", FRAMES / 2));
    }

    private static Party other(Scene scene, String name, int pagesPerRest) {
        Pages pages = Pages.anonymous(scene, OTHERS_PAGES);
        return party(name, () -> {
            for (int access = 1; access <= 2 * OTHERS_PAGES; access++) {
                int page = (access - 1) % OTHERS_PAGES;
                long start = System.nanoTime();
                if (access <= OTHERS_PAGES) {
                    pages.add(page);
                } else {
                    pages.read(page);
                }
                long took = System.nanoTime() - start;
                require(took <= LONGEST_ACCESS.toNanos(), "an access waited for %d ns", took);
                if (access % pagesPerRest == 0) {
                    scene.sleep(REST);
                }
            }
        });
    }
}
