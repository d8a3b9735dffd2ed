package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.ONE_OWNER;
import static io.pagelab.hunt.step.script.Scripts.RIGHTS_END;
import static io.pagelab.hunt.step.script.Scripts.WHOLE_READS;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.AddressSpace;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import java.util.List;

/** Forks, copies on write, and further mappings of a file. */
final class SharingScripts {
    private SharingScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("fork-vs-write", RIGHTS_END, SharingScripts::forkVersusWrite),
                new Script("fork-vs-refault", ONE_OWNER, SharingScripts::forkVersusRefault),
                new Script("two-first-forks", ONE_OWNER, SharingScripts::twoFirstForks),
                new Script("two-forks", ONE_OWNER, SharingScripts::twoForks),
                new Script("two-copiers", WHOLE_READS, SharingScripts::twoCopiers),
                new Script("copy-vs-evict", WHOLE_READS, SharingScripts::copyVersusEvict),
                new Script("shared-swap-slot", ONE_OWNER, SharingScripts::sharedSwapSlot),
                new Script("alias-vs-evict", WHOLE_READS, SharingScripts::aliasVersusEvict),
                new Script("alias-vs-unmap", ONE_OWNER, SharingScripts::aliasVersusUnmap),
                new Script("two-private-copies", ONE_OWNER, SharingScripts::twoPrivateCopies));
    }

    private static void forkVersusWrite(Scene scene) {
        scene.open("frames=4");
        Pages pages = Pages.anonymous(scene, 2);
        scene.race(
                party("writer", () -> {
                            pages.put(0);
                            pages.put(1);
                        })
                        .after(() -> pages.add(0, 2)),
                party("forker", () -> {
                    Pages child = fork(scene, pages);
                    long first = child.read(0);
                    require(first >= child.read(1), "the child has the second write and lacks the first");
                    scene.checkPages(() -> require(child.read(0) == first, "a write has crossed the fork"));
                }));
    }

    /** A read brings a page back and evicts another, while the fork shares their slots and frames. */
    private static void forkVersusRefault(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 2);
        pages.add(0, 2);
        scene.race(party("forker", () -> fork(scene, pages)), party("reader", () -> pages.read(0)));
    }

    /** The first fork of a pool makes the counts of mappers. */
    private static void twoFirstForks(Scene scene) {
        scene.open("frames=2");
        AddressSpace space = scene.pool().newSpace();
        Pages.of(scene, space.mapAnonymous(scene.pool().pageSize())).add(0);
        Pages.anonymous(scene, 1).add(0);
        scene.race(party("one", scene.pool()::fork), party("other", space::fork));
    }

    /** A parent and its child both add an owner to the same swap slot. */
    private static void twoForks(Scene scene) {
        scene.open("frames=1");
        Pages.anonymous(scene, 2).add(0, 2);
        AddressSpace child = scene.pool().fork();
        scene.race(party("parent", scene.pool()::fork), party("child", child::fork));
    }

    private static void twoCopiers(Scene scene) {
        scene.open("frames=3");
        Pages parent = Pages.anonymous(scene, 1);
        parent.add(0);
        Pages child = fork(scene, parent);
        scene.race(party("parent", () -> parent.add(0)), party("child", () -> child.add(0)));
    }

    private static void copyVersusEvict(Scene scene) {
        scene.open("frames=2");
        Pages parent = Pages.anonymous(scene, 3);
        parent.add(0);
        Pages child = fork(scene, parent);
        scene.race(party("copier", () -> child.add(0)), party("faulter", () -> parent.add(1, 3)));
    }

    /** Three spaces own one slot, and two of them give it up. */
    private static void sharedSwapSlot(Scene scene) {
        scene.open("frames=2");
        Pages parent = Pages.anonymous(scene, 3);
        parent.add(0, 3);
        Pages one = fork(scene, parent);
        Pages other = fork(scene, parent);
        scene.race(party("one", () -> one.add(0)), party("other", () -> other.add(0)));
    }

    private static void aliasVersusEvict(Scene scene) {
        scene.open("frames=1");
        Pages file = Pages.on(scene, new Disk(scene, 2));
        Pages again = file.through(scene.pool().newSpace().mapShared(file.region, 0, file.region.size()));
        file.add(0);
        scene.race(
                party("sharer", () -> {
                    again.add(0);
                    again.read(0);
                }),
                party("faulter", () -> file.add(1)));
    }

    /** An eviction and an unmap both take the alias out of its table, which another alias keeps alive. */
    private static void aliasVersusUnmap(Scene scene) {
        scene.open("frames=2");
        Pages file = Pages.on(scene, new Disk(scene, 3));
        Pages again = file.through(scene.pool().newSpace().mapShared(file.region, 0, file.region.size()));
        again.add(0, 2);
        again.forget();
        scene.race(
                party("unmapper", () -> again.region.unmap(0, again.region.pageSize())),
                party("faulter", () -> file.add(2)));
    }

    private static void twoPrivateCopies(Scene scene) {
        scene.open("frames=3");
        Pages file = Pages.on(scene, new Disk(scene, 1));
        file.add(0);
        Pages own = file.copiedTo(scene.pool().newSpace().mapPrivate(file.region, 0, file.region.size()));
        scene.race(party("one", () -> own.add(0)), party("other", () -> own.add(0)));
    }

    private static Pages fork(Scene scene, Pages parent) {
        return parent.copiedBy(
                () -> scene.pool().fork().regionAt(parent.region.address()).orElseThrow());
    }
}
