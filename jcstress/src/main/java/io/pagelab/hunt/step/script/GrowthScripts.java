package io.pagelab.hunt.step.script;

import static io.pagelab.hunt.step.search.Party.party;
import static io.pagelab.hunt.step.turn.Violation.require;

import io.pagelab.frame.Folios;
import io.pagelab.frame.FreeList;
import io.pagelab.hunt.step.search.Scene;
import io.pagelab.hunt.step.search.Script;
import io.pagelab.memory.Chunks;
import io.pagelab.memory.NativeMemory;
import io.pagelab.shootdown.Shootdowns;
import io.pagelab.shootdown.TlbMode;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.shootdown.Users;
import io.pagelab.store.FileAccess;
import io.pagelab.store.FileStore;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.table.Tables;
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
                new Script("dead-table", PROMISE, GrowthScripts::deadTable),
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

    /** The thread that emptied a leaf has stalled before it could unlink it. Two faults need a leaf there. */
    private static void deadTable(Scene scene) {
        var tables = new Tables(new NativeMemory(), 4, 1);
        var table = new PageTable(tables, PageTable.MIN_DEPTH, () -> {});
        new Inner(tables).call("release", table.holdLeaf(0, Entry.EMPTY));
        Set<Integer> leaves = new HashSet<>();
        race(scene, page -> leaves.add(table.holdLeaf(page, Entry.EMPTY)));
        require(leaves.size() == 1, "neighbouring pages have two leaves");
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
