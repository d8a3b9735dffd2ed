package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.ONE_OWNER;
import static io.pagelab.hunt.step.script.Scripts.WHOLE_READS;
import static io.pagelab.hunt.step.script.Scripts.XNU;
import static io.pagelab.hunt.step.script.Scripts.openDesign;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import java.time.Duration;
import java.util.List;

/** The policies, the reclaimers with their daemons, the compressor and the tiers. */
final class DesignScripts {
    private static final String WAKE_UP = "a fault at the low watermark wakes the reclaimer";

    /** Longer than the nap of kswapd, after which only a fault wakes it. */
    private static final Duration UNTIL_ASLEEP = Duration.ofMillis(250);

    private static final Duration A_MOMENT = Duration.ofNanos(1000);

    /** The lower tier is the larger, so that it gives up no page, and the upper one always has room for a promotion. */
    private static final String TIERS = "frames=12 reclaimer=cachelib cachelib.tiers=memory:1,memory:2"
            + " cachelib.lowEvictionAcWatermark=10 cachelib.promotionAcWatermark=25 cachelib.highEvictionAcWatermark=75"
            + " cachelib.minEvictionBatch=1 cachelib.minPromotionBatch=1";

    private DesignScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("two-evictors", ONE_OWNER, DesignScripts::twoEvictors).over("policy", PagePool.policies()),
                new Script("unmap-vs-evict", ONE_OWNER, DesignScripts::unmapVersusEvict)
                        .over("policy", "fifo", "mglru", XNU),
                new Script("daemon-vs-access", WHOLE_READS, DesignScripts::daemonVersusAccess)
                        .over("reclaimer", "kswapd", "lpet", "cachelib", XNU),
                new Script("wake-up", WAKE_UP, DesignScripts::wakeUp),
                new Script("purge-vs-refault", ONE_OWNER, DesignScripts::purgeVersusRefault),
                new Script("two-compressions", WHOLE_READS, DesignScripts::twoCompressions),
                new Script("compressor-vs-fault", WHOLE_READS, DesignScripts::compressorVersusFault),
                new Script("compaction-vs-free", ONE_OWNER, DesignScripts::compactionVersusFree),
                new Script("promotion-vs-access", WHOLE_READS, DesignScripts::promotionVersusAccess)
                        .over("cachelib.numDuplicateElements", "0", "100"));
    }

    /** Both search the policy's lists, or age its generations, and one brings a victim back. */
    private static void twoEvictors(Scene scene) {
        scene.open("frames=3");
        Pages pages = Pages.anonymous(scene, 5);
        pages.add(0, 3);
        scene.race(party("one", () -> pages.add(3)), party("other", () -> {
            pages.add(4);
            pages.add(0);
        }));
    }

    private static void unmapVersusEvict(Scene scene) {
        scene.open("frames=2");
        Pages leaving = Pages.anonymous(scene, 1);
        Pages pages = Pages.anonymous(scene, 2);
        leaving.add(0);
        leaving.forget();
        pages.add(0);
        scene.race(party("closer", leaving.region::close), party("faulter", () -> pages.add(1)));
    }

    /** The pool is full and its daemons have yet to run. The user writes to their victims, of both kinds. */
    private static void daemonVersusAccess(Scene scene) {
        openDesign(scene, "frames=8 xnu.fillCleaned=true");
        var disk = new Disk(scene, 4);
        Pages file = Pages.on(scene, disk);
        Pages pages = Pages.anonymous(scene, 4);
        for (int page = 0; page < 4; page++) {
            pages.add(page);
            file.add(page);
        }
        scene.race(party("user", () -> {
            pages.add(0);
            file.add(0);
        }));
        file.flush(disk);
    }

    /** The first fault wakes kswapd. The others come while it works, or is about to sleep. */
    private static void wakeUp(Scene scene) {
        PagePool pool = scene.open("frames=8 reclaimer=kswapd kswapd.min=1 kswapd.low=3 kswapd.high=4");
        Pages pages = Pages.anonymous(scene, 9);
        scene.sleep(UNTIL_ASLEEP);
        pages.add(0, 5);
        scene.race(party("faulter", () -> {
            pages.add(5);
            scene.sleep(A_MOMENT);
            pages.add(6, 9);
        }));
        scene.sleep(Duration.ofMillis(10));
        require(pool.freeListSize() >= 3, "kswapd sleeps with %d frames free", pool.freeListSize());
    }

    /** The scan frees the swap slot of a volatile page, which a fault is about to read. */
    private static void purgeVersusRefault(Scene scene) {
        PagePool pool = openDesign(scene, "frames=4 reclaimer=xnu compressor.codec=none xnu.ripePercent=0");
        Region purgeable = pool.mapPurgeable(pool.pageSize());
        scene.handle().putLong(purgeable, 0, 1);
        Pages.anonymous(scene, 8).add(0, 8);
        scene.sleep(UNTIL_ASLEEP);
        purgeable.makeVolatile();
        takeFreeFrames(scene, 0);
        scene.race(party("reader", () -> {
            long word = scene.handle().getLong(purgeable, 0);
            require(word == 0 || word == 1, "a volatile page has the word %#x", word);
        }));
    }

    /** Without a wait for the scan, each fault compresses its own victims, into one segment. */
    private static void twoCompressions(Scene scene) {
        openDesign(scene, "frames=8 reclaimer=xnu xnu.waitLimit=0 xnu.reserved=2 xnu.min=3 xnu.target=4");
        Pages pages = Pages.anonymous(scene, 10);
        pages.add(0, 8);
        scene.race(party("one", () -> pages.add(8)), party("other", () -> pages.add(9)));
    }

    /** Faults read records of the segments that the daemons are filling, and sending on to swap. */
    private static void compressorVersusFault(Scene scene) {
        openDesign(scene, "frames=16 reclaimer=xnu");
        Pages kept = Pages.anonymous(scene, 5);
        Pages dropped = Pages.anonymous(scene, 20);
        for (int page = 0; page < 5; page++) {
            kept.add(page);
            dropped.add(4 * page, 4 * page + 4);
        }
        dropped.forget();
        dropped.region.close();
        Pages.anonymous(scene, 12).add(0, 10);
        scene.race(party("faulter", () -> kept.add(0, 3)));
    }

    /** Most pages leave the compressor, so that the rest are sparse and get moved while they are freed. */
    private static void compactionVersusFree(Scene scene) {
        openDesign(scene, "frames=16 reclaimer=xnu");
        Pages kept = Pages.anonymous(scene, 10);
        Pages dropped = Pages.anonymous(scene, 30);
        for (int page = 0; page < 10; page++) {
            kept.add(page);
            dropped.add(3 * page, 3 * page + 3);
        }
        scene.sleep(UNTIL_ASLEEP);
        dropped.forget();
        dropped.region.close();
        takeFreeFrames(scene, 1);
        kept.forget();
        scene.race(party("closer", kept.region::close));
    }

    /** The pin is a hit in the lower tier, which wakes the promoter. */
    private static void promotionVersusAccess(Scene scene) {
        scene.open(TIERS);
        Pages pages = Pages.anonymous(scene, 5);
        pages.add(0, 5);
        scene.sleep(UNTIL_ASLEEP);
        scene.race(party("writer", () -> pages.add(0)), pages.unpinner(0, A_MOMENT));
    }

    /** Down to {@code left}, which wakes the daemons. They start with the race. */
    private static void takeFreeFrames(Scene scene, int left) {
        scene.holdDaemons();
        int free = scene.pool().freeListSize();
        Pages.anonymous(scene, free).add(0, free - left);
    }
}
