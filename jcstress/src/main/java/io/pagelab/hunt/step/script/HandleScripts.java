package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.requireOneWinner;
import static io.pagelab.hunt.step.script.Scripts.tolerate;
import static io.pagelab.hunt.step.search.Party.party;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** Opening, claiming and closing handles. */
final class HandleScripts {
    private static final String PROMISE = "a handle has one thread, and gives back what it holds once";

    private HandleScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("two-claims", PROMISE, HandleScripts::twoClaims),
                new Script("two-handle-closes", PROMISE, HandleScripts::twoCloses),
                new Script("two-new-sections", PROMISE, HandleScripts::twoNewSections));
    }

    private static void twoClaims(Scene scene) {
        Handle shared = scene.open("frames=1").newHandle();
        BooleanSupplier use = () -> tolerate(WrongThreadException.class, shared::faults);
        requireOneWinner(scene, use, use);
    }

    /** Its thread has ended, and left two pins open. */
    private static void twoCloses(Scene scene) {
        Handle left = scene.open("frames=1").newHandle();
        Pages pages = Pages.anonymous(scene, 1);
        Runnable close = () -> {
            scene.sleep(Duration.ofNanos(1));
            left.close();
        };
        scene.race(
                party("owner", () -> {}).after(() -> {
                    left.pinForReading(pages.region, 0);
                    left.pinForReading(pages.region, 0);
                }),
                party("one", close),
                party("other", close));
    }

    /** The first row of access sections is full, so both add the next, and the next word of the space's users. */
    private static void twoNewSections(Scene scene) {
        PagePool pool = scene.open("frames=1 tlb.mode=eager");
        Pages pages = Pages.anonymous(scene, 1);
        pages.add(0);
        List<Handle> handles = new ArrayList<>();
        while (handles.size() < Long.SIZE - 3) { // The script and the parties have the other three.
            handles.add(pool.newHandle());
        }
        Runnable openAndRead = () -> {
            Handle handle = pool.newHandle();
            handles.add(handle);
            handle.getLong(pages.region, 0);
        };
        scene.race(party("one", openAndRead), party("other", openAndRead));
        scene.checkPages(() -> handles.forEach(Handle::close));
    }
}
