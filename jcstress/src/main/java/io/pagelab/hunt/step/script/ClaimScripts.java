package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.access.AccessParts;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.fit.Runs;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.NativeMemory;
import io.pagelab.monitor.Monitor;
import io.pagelab.pressure.OomKiller;
import io.pagelab.quota.Account;
import io.pagelab.quota.Charges;
import io.pagelab.space.Mapping;
import io.pagelab.space.Spaces;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Things that only one thread may have, in structures where a whole pool seldom brings two together. */
final class ClaimScripts {
    private static final String ONE_WINNER = "of two threads that claim one thing, one gets it";

    /** Longer than a stop, so that a stopped thread resumes while the other is still inside. */
    private static final Duration STAY = Duration.ofMillis(5);

    private ClaimScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("claims", ONE_WINNER, ClaimScripts::claims),
                new Script("fault-vs-read-ahead", Scripts.ONE_OWNER, ClaimScripts::faultVersusReadAhead),
                new Script("unmap-vs-late-fault", Scripts.ONE_OWNER, ClaimScripts::unmapVersusLateFault),
                new Script("unmap-vs-late-copy", Scripts.ONE_OWNER, ClaimScripts::unmapVersusLateCopy),
                new Script("two-kill-requests", "one region is offered at a time", ClaimScripts::twoKillRequests),
                new Script("close-vs-system-call", "no call uses a closed file", ClaimScripts::closeVersusSystemCall));
    }

    private static void claims(Scene scene) {
        AccessParts pool = Inner.partsOf(scene.open("frames=4"));
        var memory = new NativeMemory();
        Map<String, BooleanSupplier> claims = new LinkedHashMap<>();

        Spaces spaces = pool.spaces();
        claims.put("the recording", () -> spaces.replaceWatcher(null, (_, _, _) -> {}));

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

        Account account = new Charges(memory, 1).open(1);
        claims.put("the last frame of a quota", () -> account.tryReserve(1));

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

    private static void unmapVersusLateFault(Scene scene) {
        scene.open("frames=1");
        Pages pages = Pages.anonymous(scene, 2);
        pages.add(0, 2);
        unmapVersusTransit(scene, pages);
    }

    private static void unmapVersusLateCopy(Scene scene) {
        scene.open("frames=1");
        Pages file = Pages.on(scene, new Disk(scene, 1));
        Pages aliases = file.copiedTo(scene.pool().newSpace().mapPrivate(file.region, 0, file.region.size()));
        aliases.read(0);
        unmapVersusTransit(scene, aliases);
    }

    /**
     * A fault that passed its checks before the unmap still puts the entry in transit, and then backs out. A real one
     * would need three stops to meet the unmap there, so the script takes those two steps itself.
     */
    private static void unmapVersusTransit(Scene scene, Pages pages) {
        pages.forget();
        Mapping mapping = Inner.mappingOf(pages.region);
        Entries entries = mapping.space().entries();
        long entryId = Tables.entryId(Entry.table(mapping.space().pageTable().findLeaf(mapping.firstPage())), 0);
        long before = entries.get(entryId);
        scene.race(party("unmapper", () -> pages.region.unmap(0, pages.region.pageSize())), party("faulter", () -> {
            if (entries.compareAndSet(entryId, before, Entry.IN_TRANSIT)) {
                scene.sleep(STAY);
                require(entries.get(entryId) == Entry.IN_TRANSIT, "an entry in transit was taken from its owner");
                entries.setRelease(entryId, before);
            }
        }));
    }

    private static void twoKillRequests(Scene scene) {
        Spaces spaces = Inner.partsOf(scene.open("frames=1")).spaces();
        Pages pages = Pages.anonymous(scene, 1);
        pages.add(0);
        int[] inside = {0};
        Consumer<Mapping> handler = _ -> {
            require(++inside[0] == 1, "two threads are in the out-of-memory handler");
            scene.sleep(STAY);
            inside[0]--;
        };
        var killer = new OomKiller(spaces, () -> 1, handler, STAY, Monitor.NONE);
        killer.request();
        var failure = new OutOfFramesException("no frame is left");
        scene.race(
                party("daemon", killer::serveRequest),
                party("faulter", () -> killer.relieve(Inner.mappingOf(pages.region), 0, failure)));
    }

    /** Which lane a thread gets depends on its id, so the caller takes all that it can and keeps the lowest. */
    private static void closeVersusSystemCall(Scene scene) {
        Inner lanes = Inner.make("store.Lanes");
        List<Integer> held = new ArrayList<>();
        boolean[] closed = {false};
        scene.race(
                party("caller", () -> {
                    for (long lane = lanes.number("enter"); lane >= 0; lane = lanes.number("enter")) {
                        held.add((int) lane);
                    }
                    held.sort(null);
                    while (held.size() > 1) {
                        lanes.call("leave", held.removeLast());
                    }
                    scene.sleep(STAY);
                    require(held.isEmpty() || !closed[0], "the file closed under a call");
                    held.forEach(lane -> lanes.call("leave", lane));
                }),
                party("closer", () -> closed[0] = lanes.test("close")));
    }
}
