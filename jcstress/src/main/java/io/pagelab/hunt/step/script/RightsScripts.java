package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.ONE_OWNER;
import static io.pagelab.hunt.step.script.Scripts.RIGHTS_END;
import static io.pagelab.hunt.step.script.Scripts.WHOLE_READS;
import static io.pagelab.hunt.step.script.Scripts.tolerate;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.Protection;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.UnmappedException;
import io.pagelab.hunt.step.search.Party;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import java.util.List;
import java.util.function.Consumer;

/** Unmapping and protecting, against threads that have cached the old right or are reclaiming the pages. */
final class RightsScripts {
    private static final List<String> TLB_MODES = List.of("lazy", "eager", "batched");

    /** A fault at its minimum frees two frames, which share a shootdown in the batched mode. */
    private static final String BATCHING = "frames=4 reclaimer=kswapd";

    private RightsScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("unmap-vs-reclaim", RIGHTS_END, RightsScripts::unmapVersusReclaim)
                        .over("tlb.mode", TLB_MODES),
                new Script("protect-vs-reclaim", RIGHTS_END, RightsScripts::protectVersusReclaim)
                        .over("tlb.mode", TLB_MODES),
                new Script("unmap-vs-refault", ONE_OWNER, RightsScripts::unmapVersusRefault),
                new Script("two-protects", RIGHTS_END, RightsScripts::twoProtects).over("tlb.mode", "lazy", "eager"),
                new Script("access-vs-remap", WHOLE_READS, RightsScripts::accessVersusRemap),
                new Script("fault-vs-table-free", ONE_OWNER, RightsScripts::faultVersusTableFree));
    }

    private static void unmapVersusReclaim(Scene scene) {
        revokeVersusReclaim(scene, pages -> {
            pages.forget();
            pages.region.unmap(0, pages.region.size());
            for (int page = 0; page < pages.region.pages(); page++) {
                int each = page;
                require(!tolerate(UnmappedException.class, () -> pages.read(each)), "page %d is still readable", page);
            }
        });
    }

    private static void protectVersusReclaim(Scene scene) {
        revokeVersusReclaim(scene, pages -> {
            pages.region.protect(0, pages.region.size(), Protection.READ_ONLY);
            for (int page = 0; page < pages.region.pages(); page++) {
                requireReadOnly(pages, page);
            }
        });
    }

    /** On a file, whose pages an unmap leaves in memory: only the revoked translation keeps an access from them. */
    private static void revokeVersusReclaim(Scene scene, Consumer<Pages> revokeAndTry) {
        scene.open(BATCHING);
        Pages pages = Pages.on(scene, new Disk(scene, 2));
        Pages others = Pages.anonymous(scene, 2);
        scene.race(
                party("reclaimer", () -> others.add(1)),
                party("revoker", () -> revokeAndTry.accept(pages)).after(() -> {
                    pages.add(0, 2);
                    pages.add(0, 2);
                    others.add(0);
                }));
    }

    private static void unmapVersusRefault(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 2);
        pages.add(0, 2);
        pages.forget();
        scene.race(
                party("unmapper", () -> pages.region.unmap(0, pages.region.size())),
                party("faulter", () -> tolerate(UnmappedException.class, () -> pages.add(0))));
        require(scene.pool().statistics().residentFrames() == 0, "a page has arrived in a hole");
    }

    /** Each posts its range for the TLBs. A thread that took a mixture of the two would keep a line. */
    private static void twoProtects(Scene scene) {
        scene.open("frames=2");
        scene.race(protector(scene, "one"), protector(scene, "other"));
    }

    private static Party protector(Scene scene, String name) {
        Pages pages = Pages.anonymous(scene, 1);
        return party(name, () -> {
                    pages.region.protect(0, pages.region.size(), Protection.READ_ONLY);
                    requireReadOnly(pages, 0);
                })
                .after(() -> {
                    pages.put(0);
                    pages.put(0);
                });
    }

    /** The new region takes the old one's address, tables and frame, with an evicted page in the same place. */
    private static void accessVersusRemap(Scene scene) {
        scene.open("frames=1");
        Pages old = Pages.anonymous(scene, 2);
        old.forget();
        scene.race(
                party(
                                "user",
                                () -> tolerate(UnmappedException.class, () -> {
                                    old.read(1);
                                    old.add(0);
                                }))
                        .after(() -> old.add(0, 2)),
                party("remapper", () -> {
                    old.region.close();
                    Pages fresh = Pages.anonymous(scene, 2);
                    fresh.add(1);
                    fresh.add(0, 2);
                }));
    }

    /** The last page of a leaf goes, and with it the tables above, while a fault needs them. Then both build them anew. */
    private static void faultVersusTableFree(Scene scene) {
        scene.open("frames=2");
        Pages pages = Pages.anonymous(scene, 3);
        pages.add(1);
        pages.forget();
        long pageSize = pages.region.pageSize();
        scene.race(
                party("unmapper", () -> {
                    pages.region.unmap(pageSize, pageSize);
                    pages.add(2);
                }),
                party("faulter", () -> pages.add(0)));
        pages.read(0);
        pages.read(2);
    }

    /** The read brings the page back, so that the store finds all that a hit needs but the right. */
    private static void requireReadOnly(Pages pages, int page) {
        pages.read(page);
        require(!tolerate(ProtectionException.class, () -> pages.put(page)), "page %d is still writable", page);
    }
}
