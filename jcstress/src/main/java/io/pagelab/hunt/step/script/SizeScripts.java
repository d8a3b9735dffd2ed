package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.ONE_OWNER;
import static io.pagelab.hunt.step.script.Scripts.QUOTA;
import static io.pagelab.hunt.step.script.Scripts.WHOLE_READS;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.AddressSpace;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.hunt.step.search.Party;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import java.util.ArrayList;
import java.util.List;

/** What limits or groups frames: quotas, zones, folios, and the out-of-memory handler. */
final class SizeScripts {
    private static final String ONE_KILL = "one shortage costs one region";
    private static final String ELASTIC = "pageSize=4096 swapLimit=64KiB sectionSize=8KiB maxMemory=32KiB";

    private SizeScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("quota", QUOTA, SizeScripts::quota),
                new Script("two-first-quotas", QUOTA, SizeScripts::twoFirstQuotas),
                new Script("quota-hand-over", QUOTA, SizeScripts::quotaHandOver),
                new Script("two-folios", ONE_OWNER, SizeScripts::twoFolios),
                new Script("folio-vs-write", ONE_OWNER, SizeScripts::folioVersusWrite),
                new Script("shrink-vs-write", WHOLE_READS, SizeScripts::shrinkVersusWrite),
                new Script("two-resizes", ONE_OWNER, SizeScripts::twoResizes),
                new Script("out-of-memory", ONE_KILL, SizeScripts::outOfMemory));
    }

    /** There is room for one of the two pages. */
    private static void quota(Scene scene) {
        AddressSpace space = scene.open("frames=4").newSpace();
        space.setQuota(2);
        Pages pages = Pages.of(scene, space.mapAnonymous(3L * scene.pool().pageSize()));
        pages.add(0);
        scene.race(party("one", () -> pages.add(1)), party("other", () -> pages.add(2)));
        int resident = scene.pool().statistics().residentFrames();
        require(resident <= 2, "a space with a quota of 2 has %d frames", resident);
    }

    /** The first quota of a pool makes the column of charges. */
    private static void twoFirstQuotas(Scene scene) {
        scene.open("frames=2");
        scene.race(limiter(scene, "one"), limiter(scene, "other"));
    }

    private static Party limiter(Scene scene, String name) {
        AddressSpace space = scene.pool().newSpace();
        Pages.of(scene, space.mapAnonymous(scene.pool().pageSize())).add(0);
        return party(name, () -> space.setQuota(1));
    }

    /** A space closes while a frame that it shares, and pays for, is evicted. */
    private static void quotaHandOver(Scene scene) {
        AddressSpace parent = scene.open("frames=1").newSpace();
        parent.setQuota(2);
        Pages pages = Pages.of(scene, parent.mapAnonymous(2L * scene.pool().pageSize()));
        pages.add(0);
        pages.forget();
        Pages child = pages.copiedTo(parent.fork().regions().getFirst());
        scene.race(party("closer", parent::close), party("faulter", () -> child.add(1)));
    }

    /** They are the pool's first, so they also race to turn its free list into runs. */
    private static void twoFolios(Scene scene) {
        scene.open("frames=4");
        Pages folios = folios(scene, 2);
        scene.race(party("one", () -> folios.add(0)), party("other", () -> folios.add(1)));
    }

    /** The folio needs frames that hold single pages, and one of those is being written. */
    private static void folioVersusWrite(Scene scene) {
        scene.open("frames=4");
        Pages pages = Pages.anonymous(scene, 3);
        Pages folios = folios(scene, 1);
        pages.add(0, 3);
        scene.race(party("folio", () -> folios.add(0)), party("writer", () -> pages.add(2)));
    }

    private static void shrinkVersusWrite(Scene scene) {
        PagePool pool = scene.open(ELASTIC + " frames=4");
        Pages pages = Pages.anonymous(scene, 4);
        pages.add(0, 3);
        scene.race(party("shrinker", () -> pool.resize(2)), party("writer", () -> pages.add(2, 4)));
        require(pool.frames() == 2, "a pool that was resized to 2 frames has %d", pool.frames());
    }

    private static void twoResizes(Scene scene) {
        PagePool pool = scene.open(ELASTIC + " frames=2");
        scene.race(party("one", () -> pool.resize(4)), party("other", () -> pool.resize(6)));
        require(
                pool.frames() == 4 || pool.frames() == 6,
                "the pool has %d frames, which nobody asked for",
                pool.frames());
    }

    /** With no swap, two faults run out of memory together, and either region has frames enough for both. */
    private static void outOfMemory(Scene scene) {
        List<Region> offered = new ArrayList<>();
        scene.open(
                "frames=4 swapLimit=0",
                pool -> pool.onOutOfMemory(victim -> {
                    offered.add(victim);
                    victim.close();
                }));
        for (int region = 0; region < 2; region++) {
            Pages hog = Pages.anonymous(scene, 2);
            hog.add(0, 2);
            hog.forget();
        }
        Pages pages = Pages.anonymous(scene, 2);
        scene.race(party("one", () -> pages.add(0)), party("other", () -> pages.add(1)));
        require(offered.size() == 1, "the handler was offered %d regions", offered.size());
    }

    private static Pages folios(Scene scene, int count) {
        int size = 2 * scene.pool().pageSize();
        return Pages.of(scene, scene.pool().mapAnonymous((long) count * size, size));
    }
}
