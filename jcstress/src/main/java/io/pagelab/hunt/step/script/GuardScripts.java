package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.NativeMemory;
import io.pagelab.policy.OwnedLists;
import io.pagelab.reclaim.Daemons;
import io.pagelab.shootdown.LastRequest;
import io.pagelab.spi.Reclaimer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** The flags that let one thread at a time into a piece of work. It takes two stops to get two inside. */
final class GuardScripts {
    private static final String PROMISE = "one thread at a time holds what is claimed by a CAS";

    private GuardScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("two-list-owners", PROMISE, GuardScripts::twoListOwners),
                new Script("two-steppers", PROMISE, GuardScripts::twoSteppers),
                new Script("two-unloads", PROMISE, GuardScripts::twoUnloads),
                new Script("two-range-requests", PROMISE, GuardScripts::twoRangeRequests));
    }

    /** Both find the lists owned, or if the owner is first, free. */
    private static void twoListOwners(Scene scene) {
        OwnedLists lists = PartScripts.newLists(scene);
        Runnable alone = alone();
        Runnable own = () -> {
            if (lists.tryOwn()) {
                alone.run();
                lists.disown();
            }
        };
        lists.tryOwn();
        scene.race(party("one", own), party("other", own), party("owner", lists::disown));
    }

    private static void twoSteppers(Scene scene) {
        var daemons = new Daemons(System::nanoTime);
        Runnable alone = alone();
        daemons.add("reclaimer", _ -> {
            alone.run();
            return Reclaimer.UNTIL_WOKEN;
        });
        scene.race(party("stepper", daemons::runDue), party("auditor", () -> daemons.whilePaused(alone)));
    }

    private static void twoUnloads(Scene scene) {
        var memory = new NativeMemory();
        Runnable alone = alone();
        Runnable unload = () -> memory.withoutClosing(alone);
        scene.race(party("one", unload), party("other", unload));
    }

    private static void twoRangeRequests(Scene scene) {
        var request = new LastRequest();
        Runnable alone = alone();
        Runnable post = () -> {
            if (request.tryBegin(1, 1, 1)) {
                alone.run();
                request.finish(1);
            }
        };
        scene.race(party("one", post), party("other", post));
    }

    /** Work of two steps, which fails if it finds another thread between them. */
    private static Runnable alone() {
        var inside = new AtomicInteger();
        return () -> {
            require(inside.incrementAndGet() == 1, "another thread is inside too");
            inside.decrementAndGet();
        };
    }
}
