package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.tolerate;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.Handle;
import io.pagelab.access.AccessParts;
import io.pagelab.fit.Runs;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.NativeMemory;
import io.pagelab.policy.OwnedLists;
import io.pagelab.pressure.OomKiller;
import io.pagelab.quota.Account;
import io.pagelab.quota.Charges;
import io.pagelab.shootdown.LastRequest;
import io.pagelab.space.Spaces;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Things that only one thread may have, in structures where a whole pool seldom brings two together. */
final class ClaimScripts {
    private static final String ONE_WINNER = "of two threads that claim one thing, one gets it";
    private static final String ALONE = "one thread at a time is inside";

    /** Longer than a stop, so that a stopped thread resumes while the other is still inside. */
    private static final Duration STAY = Duration.ofMillis(5);

    private ClaimScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("claims", ONE_WINNER, ClaimScripts::claims),
                new Script("fault-vs-read-ahead", Scripts.ONE_OWNER, ClaimScripts::faultVersusReadAhead),
                new Script("two-unloads", ALONE, ClaimScripts::twoUnloads),
                new Script("two-kill-requests", ALONE, ClaimScripts::twoKillRequests),
                new Script("wait-for-lists", ALONE, ClaimScripts::waitForLists),
                new Script("close-vs-system-call", "no call uses a closed file", ClaimScripts::closeVersusSystemCall));
    }

    private static void claims(Scene scene) {
        AccessParts pool = Inner.partsOf(scene.open("frames=4"));
        var memory = new NativeMemory();
        Map<String, BooleanSupplier> claims = new LinkedHashMap<>();

        Handle handle = scene.pool().newHandle();
        claims.put("a handle", () -> tolerate(WrongThreadException.class, handle::faults));

        Spaces spaces = pool.spaces();
        claims.put("the recording", () -> spaces.replaceWatcher(null, (_, _, _) -> {}));

        var request = new LastRequest();
        claims.put("the place for a TLB request", () -> request.tryBegin(1, 1, 1));

        var runs = new Runs(memory, 2);
        runs.add(0, 2);
        claims.put("a run of frames", () -> runs.tryRemove(0, 2));

        Inner count = Inner.make("frame.FreeCount", memory);
        count.call("addInRuns", 2);
        claims.put("the last frames in runs", () -> count.test("tryReserveInRuns", 2, 0));

        Inner twins = Inner.make("frame.Twins", memory, 2, pool.frames().words());
        claims.put("the right to promote a page", () -> twins.test("tryBegin", 0));

        Inner copier = new Inner(pool.copier());
        claims.put("half the pool for a copy", () -> copier.test("trySetAside", 2));

        var charges = new Charges(memory, 1);
        Account account = charges.open(1);
        claims.put("a quota for a copy", () -> account.tryBeginCopy(1));
        claims.put("the last frame of a quota", () -> account.tryReserve(1));

        Account empty = charges.open(1);
        claims.put("the id of an account", () -> charges.tryRetire(empty));

        List<String> won = new ArrayList<>();
        Runnable claimAll = () -> claims.forEach((thing, claim) -> {
            if (claim.getAsBoolean()) {
                won.add(thing);
            }
        });
        scene.race(party("one", claimAll), party("other", claimAll));
        for (String thing : claims.keySet()) {
            int winners = Collections.frequency(won, thing);
            require(winners == 1, "%d threads got %s", winners, thing);
        }
    }

    private static void faultVersusReadAhead(Scene scene) {
        scene.open("frames=32 readAhead=2");
        Pages pages = Pages.on(scene, new Disk(scene, 6));
        scene.race(party("scanner", () -> pages.read(0, 4)), party("writer", () -> pages.add(4)));
        require(scene.pool().statistics().readAheads() > 0, "nothing was read ahead");
    }

    private static void twoUnloads(Scene scene) {
        var memory = new NativeMemory();
        Runnable alone = alone(scene, "changing the memory's mapping");
        Runnable unload = () -> memory.withoutClosing(alone);
        scene.race(party("one", unload), party("other", unload));
    }

    private static void twoKillRequests(Scene scene) {
        Spaces spaces = Inner.partsOf(scene.open("frames=1")).spaces();
        Pages.anonymous(scene, 1).add(0);
        Runnable alone = alone(scene, "in the out-of-memory handler");
        var killer = new OomKiller(spaces, () -> 1, _ -> alone.run(), STAY);
        killer.request();
        scene.race(party("one", killer::serveRequest), party("other", killer::serveRequest));
    }

    /** The owner lets go while the other waits, and then comes back. */
    private static void waitForLists(Scene scene) {
        scene.open("frames=1");
        var lists = new OwnedLists(Inner.hostOf(scene.pool()), 1, _ -> 0);
        Runnable alone = alone(scene, "the owners of the lists");
        Runnable own = () -> {
            if (lists.tryOwn()) {
                alone.run();
                lists.disown();
            }
        };
        require(lists.tryOwn(), "new lists have an owner");
        scene.race(party("waiter", own), party("owner", () -> {
            lists.disown();
            scene.sleep(Duration.ofMillis(1));
            own.run();
        }));
    }

    /** The caller takes every lane that it can, since which comes first depends on its thread's id. */
    private static void closeVersusSystemCall(Scene scene) {
        Inner lanes = Inner.make("store.Lanes");
        List<Integer> held = new ArrayList<>();
        boolean[] closed = {false};
        scene.race(
                party("caller", () -> {
                    for (long lane = lanes.number("enter"); lane >= 0; lane = lanes.number("enter")) {
                        held.add((int) lane);
                    }
                    scene.sleep(STAY);
                    require(held.isEmpty() || !closed[0], "the file closed under a call");
                    held.forEach(lane -> lanes.call("leave", lane));
                }),
                party("closer", () -> closed[0] = lanes.test("close")));
    }

    private static Runnable alone(Scene scene, String where) {
        int[] inside = {0};
        return () -> {
            require(++inside[0] == 1, "two threads are %s", where);
            scene.sleep(STAY);
            inside[0]--;
        };
    }
}
