package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.script.Scripts.ONE_OWNER;
import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.frame.FreeList;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.NativeMemory;
import io.pagelab.policy.Fifo;
import io.pagelab.policy.OwnedLists;
import io.pagelab.spi.PolicyHost;
import io.pagelab.store.SlotBitmap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Single structures of the pool, for races that a whole pool seldom reaches or would paper over. */
final class PartScripts {
    private static final String LISTS = "a frame that was submitted is on its list once";

    private PartScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("free-list-aba", ONE_OWNER, PartScripts::freeListAba),
                new Script("free-list-reserve", "no fault breaks into the reserve", PartScripts::freeListReserve),
                new Script("batch-vs-steal", ONE_OWNER, PartScripts::batchVersusSteal),
                new Script("swap-slots", ONE_OWNER, PartScripts::swapSlots),
                new Script("owned-lists", LISTS, PartScripts::ownedLists));
    }

    /** A pop sleeps through pop, pop, push, which puts the same frame on top of another successor. */
    private static void freeListAba(Scene scene) {
        var list = new FreeList(new NativeMemory(), 0, 4);
        List<Integer> owned = new ArrayList<>();
        scene.race(party("popper", () -> owned.add(list.take(0))), party("shuffler", () -> {
            int first = list.take(0);
            owned.add(list.take(0));
            list.give(first);
        }));
        list.forEach(owned::add);
        requireEachOnce(owned, 4);
    }

    private static void freeListReserve(Scene scene) {
        var list = new FreeList(new NativeMemory(), 0, 2);
        List<Integer> owned = new ArrayList<>();
        scene.race(party("one", () -> owned.add(list.take(1))), party("other", () -> owned.add(list.take(1))));
        require(owned.remove(Integer.valueOf(Frames.NONE)), "both took a frame, though one had to stay");
        list.forEach(owned::add);
        requireEachOnce(owned, 2);
    }

    private static void batchVersusSteal(Scene scene) {
        var list = new FreeList(new NativeMemory(), 0, 4);
        var batch = new FrameBatch(list, new FrameBatch.Sizes(3, 8));
        int spare = batch.refill(0);
        List<Integer> owned = new ArrayList<>();
        scene.race(
                party("owner", () -> {
                    owned.add(batch.take());
                    batch.give(spare);
                }),
                party("thief", batch::drain));
        owned.remove(Integer.valueOf(Frames.NONE));
        batch.forEach(owned::add);
        list.forEach(owned::add);
        requireEachOnce(owned, 4);
    }

    private static void swapSlots(Scene scene) {
        var slots = new SlotBitmap(new NativeMemory(), 4);
        int first = slots.allocate();
        List<Integer> owned = new ArrayList<>();
        scene.race(
                party("one", () -> {
                    slots.free(first);
                    owned.add(slots.allocate());
                }),
                party("other", () -> owned.add(slots.allocate())));
        require(slots.used() == 2, "2 slots are taken, but %d are counted", slots.used());
        owned.add(slots.allocate());
        owned.add(slots.allocate());
        requireEachOnce(owned, 4);
    }

    /** In a pool, the sweep would make up for a frame that the lists have lost. */
    private static void ownedLists(Scene scene) {
        OwnedLists lists = newLists(scene);
        IntFunction<Runnable> submitAndFile = frame -> () -> {
            lists.submit(frame);
            lists.submit(2);
            if (lists.tryOwn()) {
                lists.disown();
            }
        };
        scene.race(party("one", submitAndFile.apply(0)), party("other", submitAndFile.apply(1)));
        require(lists.tryOwn(), "the lists have kept an owner");
        List<Integer> filed = new ArrayList<>();
        while (lists.coldest(0) != Frames.NONE && filed.size() <= 3) {
            filed.add(lists.coldest(0));
            lists.remove(filed.getLast());
        }
        requireEachOnce(filed, 3);
    }

    /** One list for three frames, apart from those of the pool's own policy. */
    static OwnedLists newLists(Scene scene) {
        List<PolicyHost> host = new ArrayList<>();
        scene.open(
                "frames=3",
                pool -> pool.policy(each -> {
                    host.add(each);
                    return new Fifo(each);
                }));
        return new OwnedLists(host.getFirst(), 1, _ -> 0);
    }

    private static void requireEachOnce(List<Integer> found, int count) {
        require(
                found.stream()
                        .sorted()
                        .toList()
                        .equals(IntStream.range(0, count).boxed().toList()),
                "each of 0 to %d should be there once, but there are %s",
                count - 1,
                found);
    }
}
