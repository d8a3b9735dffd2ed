package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.ONE_OWNER;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.access.AccessParts;
import io.pagelab.frame.FrameWords;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.NativeMemory;
import io.pagelab.spi.PolicyHost;
import io.pagelab.store.SharedSlots;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Words that two threads change in different ways, where neither change may wipe out the other. */
final class WordScripts {
    private static final String NO_LOSS = "no change to a shared word is lost";

    private WordScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("frame-word", Scripts.PINS_HOLD, WordScripts::frameWord),
                new Script("stale-pin", Scripts.PINS_HOLD, WordScripts::stalePin),
                new Script("slot-owners", ONE_OWNER, WordScripts::slotOwners),
                new Script("labels", "a free frame has no label", WordScripts::labels),
                new Script("segments", NO_LOSS, WordScripts::segments),
                new Script("redis-stamps", "each key has one thread to delete it", WordScripts::redisStamps));
    }

    /** One thread makes every change that a pin must survive. The page is clean, so the marks of a flush do no harm. */
    private static void frameWord(Scene scene) {
        AccessParts pool = Inner.partsOf(scene.open("frames=1"));
        Pages.anonymous(scene, 1).read(0);
        FrameWords words = pool.frames().words();
        int[] pins = {0};
        Runnable changes = () -> {
            require(words.tryPin(0), "an idle frame refuses a pin");
            words.markWanted(0);
            words.clearWanted(0);
            words.markWritten(0);
            words.cleanIfWritten(0);
            if (new Inner(words).test("tryUpgradeSolePin", 0, words.get(0))) {
                words.downgradeToPin(0, words.get(0));
            }
            pool.frames().unpin(0);
            var frames = new int[Long.SIZE];
            var held = new long[Long.SIZE];
            words.unlockAll(frames, held, words.tryLockAll(frames, held, 1));
        };
        scene.race(party("changer", changes), party("pinner", () -> pins[0] = words.tryPin(0) ? 1 : 0));
        releasePins(pool, pins[0]);
    }

    /** A thread that knows a frame's number from its last page tries to pin it, while it is given its next. */
    private static void stalePin(Scene scene) {
        AccessParts pool = Inner.partsOf(scene.open("frames=1"));
        FrameWords words = pool.frames().words();
        int[] pins = {0};
        scene.race(
                party("loader", () -> words.unlock(0, words.claim(0))),
                party("pinner", () -> pins[0] = words.tryPin(0) ? 1 : 0));
        releasePins(pool, pins[0]);
        words.free(0, words.tryLock(0));
    }

    private static void releasePins(AccessParts pool, int pins) {
        int counted = FrameWords.pins(pool.frames().words().get(0));
        require(counted == pins, "the frame has %d pins, but counts %d", pins, counted);
        if (counted > 0) {
            pool.frames().unpin(0);
        }
    }

    private static void slotOwners(Scene scene) {
        SharedSlots slots = Inner.partsOf(scene.open("frames=1")).swap();
        int slot = slots.write(ByteBuffer.allocate(scene.pool().pageSize()));
        slots.share(slot, 1);
        scene.race(party("forker", () -> slots.share(slot, 1)), party("leaver", () -> slots.free(slot)));
        require(slots.owners(slot) == 2, "a slot has 2 owners, but counts %d", slots.owners(slot));
        slots.free(slot);
        slots.free(slot);
    }

    /** Pages leave while a policy changes their labels. */
    private static void labels(Scene scene) {
        PolicyHost host = Inner.hostOf(scene.open("frames=2"));
        Inner xnu = Inner.make("xnu.Labels", host, 1L);
        Inner mglru = Inner.make("policy.mglru.Labels", host);
        xnu.call("admit", 0);
        xnu.call("markCleaned", 0);
        xnu.call("admit", 1);
        mglru.call("replace", 0, 1);
        scene.race(
                party("policy", () -> {
                    xnu.call("takeMark", 0);
                    xnu.call("markCleaned", 1);
                    mglru.call("relabel", 0, 1, 2);
                }),
                party("evictor", () -> {
                    xnu.call("clear", 0);
                    xnu.call("clear", 1);
                    mglru.call("replace", 0, 0);
                }));
        require(!xnu.test("isPresent", 0) && !xnu.test("isPresent", 1), "xnu has a free frame as present");
        require(mglru.number("get", 0) == 0, "mglru has a free frame in a generation");
    }

    /** Each takes what references to a segment of the compressor it can, and tries to move one record. */
    private static void segments(Scene scene) {
        AccessParts pool = Inner.partsOf(scene.open("frames=2"));
        var memory = new NativeMemory();
        Inner segments = Inner.make("compress.Segments", memory, pool.frames().home(), 1);
        int segment = (int) segments.number("open", 1);
        segments.call("start", segment, 0);
        Inner slots = Inner.make("compress.Slots", memory, 1, 1);
        int slot = (int) slots.number("allocate");
        slots.call("put", slot, 1L);
        List<Boolean> references = new ArrayList<>(List.of(true));
        List<Boolean> moves = new ArrayList<>();
        Runnable work = () -> {
            references.add(segments.test("tryHold", segment));
            references.add(segments.test("tryExtend", segment, segments.number("state", segment), 0));
            references.add(segments.test("tryClaim", segment));
            moves.add(slots.test("tryMove", slot, 1L, 2L));
        };
        scene.race(party("one", work), party("other", work));
        require(moves.contains(true) && moves.contains(false), "a record was not moved just once: %s", moves);
        references.removeIf(taken -> !taken);
        for (int left = references.size(); left > 0; left--) {
            require(segments.number("count") == 1, "a segment died with %d references left", left);
            segments.call("release", segment);
        }
    }

    /** A slot's key is discarded and swept while the slot is written again. */
    private static void redisStamps(Scene scene) {
        Inner stamps = Inner.make("redis.Stamps", new NativeMemory());
        stamps.call("replace", 0, 1L);
        List<Long> deleted = new ArrayList<>();
        Runnable sweep = () -> {
            stamps.call("discard", 0);
            deleted.add(stamps.number("takeDiscarded", 0));
        };
        scene.race(party("sweeper", sweep), party("writer", () -> deleted.add(stamps.number("replace", 0, 2L))));
        sweep.run();
        List<Long> keys = deleted.stream().filter(stamp -> stamp != 0).sorted().toList();
        require(keys.equals(List.of(1L, 2L)), "of the keys 1 and 2, these are deleted: %s", keys);
    }
}
