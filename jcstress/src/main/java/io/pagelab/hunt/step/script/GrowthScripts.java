package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.frame.Folios;
import io.pagelab.frame.FreeList;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.Chunks;
import io.pagelab.memory.NativeMemory;
import io.pagelab.quota.Account;
import io.pagelab.quota.Charges;
import io.pagelab.shootdown.Shootdowns;
import io.pagelab.shootdown.TlbMode;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.shootdown.Users;
import io.pagelab.store.FileAccess;
import io.pagelab.store.FileStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/** Structures that appear or grow when first needed, and two threads that need them at once. */
final class GrowthScripts {
    private static final String PROMISE = "what two threads add at once, both keep";

    /** A mapped swap file grows by a page of this size at a time. */
    private static final int WINDOW = 1 << 26;

    private GrowthScripts() {}

    static List<Script> all() {
        return List.of(
                new Script("first-use", PROMISE, GrowthScripts::firstUse),
                new Script("first-charges", PROMISE, GrowthScripts::firstCharges),
                new Script("first-forks", PROMISE, GrowthScripts::firstForks),
                new Script("many-handles", "a shootdown waits for every user", GrowthScripts::manyHandles),
                new Script("mapped-growth", "a sync covers every write", GrowthScripts::mappedGrowth));
    }

    private static void firstUse(Scene scene) {
        var list = new FreeList(new NativeMemory(), 0, 2);
        var chunks = new Chunks<>(Object::new);
        Set<Folios> folios = new HashSet<>();
        race(scene, _ -> {
            folios.add(list.folios());
            chunks.append();
        });
        require(folios.size() == 1, "a bank has two records of its folios");
        require(chunks.count() == 2, "one of two new chunks is lost");
    }

    private static void firstCharges(Scene scene) {
        var charges = new Charges(new NativeMemory(), 2);
        var others = new Charges(new NativeMemory(), 2);
        Account shared = others.open(2);
        race(scene, frame -> {
            charges.adopt(frame, 1, charges.open(1));
            others.adopt(frame, 1, shared);
        });
        require(charges.weightOf(0) + charges.weightOf(1) == 2, "a charge is lost");
        require(shared.slots() == 2, "two frames have one slot in their account's ring");
    }

    private static void firstForks(Scene scene) {
        Inner counts = Inner.make("share.MapCounts", new NativeMemory(), 2);
        race(scene, frame -> {
            counts.call("allocate");
            counts.call("add", new int[] {frame}, 1L, 0);
        });
        require(counts.number("count", 0) + counts.number("count", 1) == 4, "a frame has lost a mapper");
    }

    /** The first row of sections is full. Both stay inside theirs, so a shootdown has to give up on each. */
    private static void manyHandles(Scene scene) {
        var shootdowns = new Shootdowns(new TlbSettings(TlbMode.EAGER, 1), Duration.ZERO);
        var users = new Users();
        for (int section = 0; section < Long.SIZE; section++) {
            shootdowns.newSection();
        }
        race(scene, _ -> Objects.requireNonNull(shootdowns.newSection()).enter(users, 0));
        shootdowns.await(users, 1);
        long waits = shootdowns.counts().waits();
        require(waits == 2, "it waited for %d of 2", waits);
    }

    private static void mappedGrowth(Scene scene) {
        int pageSize = Long.SIZE;
        Path folder = Path.of(System.getProperty("java.io.tmpdir"));
        try (FileStore store = FileStore.scratch(folder, pageSize, FileAccess.MAPPING)) {
            race(scene, window -> {
                try {
                    store.write((long) window * WINDOW / pageSize, ByteBuffer.allocate(pageSize));
                } catch (IOException failure) {
                    throw new UncheckedIOException(failure);
                }
            });
            var windows = (AtomicReference<?>)
                    new Inner(store).field("file").field("windows").target();
            require(windows.get() instanceof ByteBuffer[] all && all.length == 2, "a written window is forgotten");
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static void race(Scene scene, IntConsumer work) {
        scene.race(party("one", () -> work.accept(0)), party("other", () -> work.accept(1)));
    }
}
