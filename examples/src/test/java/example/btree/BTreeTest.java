package example.btree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BTreeTest {
    /** Thirteen entries fill a node, so a few thousand keys make four levels. */
    private static final int PAGE_SIZE = 256;

    private static final int FRAMES = 64;

    private final SplittableRandom random = new SplittableRandom(1);
    private Path path;

    @BeforeEach
    void nameTheFile(@TempDir Path folder) {
        path = folder.resolve("tree.pages");
    }

    @Test
    void agreesWithATreeMapOverTenTimesItsPoolAndAfterEachReopening() throws IOException {
        NavigableMap<Long, Long> model = new TreeMap<>();
        for (int opening = 0; opening < 3; opening++) {
            try (PagePool pool = pool(PAGE_SIZE);
                    BTree tree = BTree.open(pool, path);
                    Handle handle = pool.newHandle()) {
                assertScan(tree, handle, Long.MIN_VALUE, Long.MAX_VALUE, model);
                for (int step = 0; step < 4000; step++) {
                    long key = step < 2 ? Long.MAX_VALUE + step : random.nextLong(-10_000, 10_000);
                    Long before = model.put(key, random.nextLong());
                    assertThat(tree.get(handle, key))
                            .isEqualTo(before == null ? OptionalLong.empty() : OptionalLong.of(before));
                    tree.put(handle, key, model.get(key));
                }
                for (int scan = 0; scan < 100; scan++) {
                    long first = random.nextLong(-11_000, 11_000);
                    assertScan(tree, handle, first, first + random.nextInt(200), model);
                }
            }
        }
        assertThat(Files.size(path)).isGreaterThan(10L * FRAMES * PAGE_SIZE);
    }

    /** Each new key is the lowest, so it shifts the one that the reader is after, and often splits its leaf. */
    @Test
    void aReaderNeverLosesAKeyThatAWriterMoves() {
        try (PagePool pool = pool(PAGE_SIZE);
                BTree tree = BTree.open(pool, path);
                Handle handle = pool.newHandle()) {
            var lowest = new AtomicLong();
            tree.put(handle, 0, 0);
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                try (Handle own = pool.newHandle()) {
                    for (long key = -1; key >= -10_000; key--) {
                        tree.put(own, key, -key);
                        lowest.set(key);
                    }
                }
            });
            do {
                long key = lowest.get();
                List<Long> scanned = new ArrayList<>();
                assertThat(tree.get(handle, key)).hasValue(-key);
                tree.scan(handle, key, key + 20, (found, _) -> scanned.add(found));
                assertThat(scanned)
                        .isEqualTo(LongStream.rangeClosed(key, Math.min(0, key + 20))
                                .boxed()
                                .toList());
            } while (!writer.isDone());
            writer.join();
        }
    }

    @Test
    void readsAreRepeatedIfTheNodeChangesBetweenThem() {
        try (PagePool pool = pool(PAGE_SIZE);
                Handle handle = pool.newHandle()) {
            var node = new Node(handle, pool.mapAnonymous(PAGE_SIZE), 0);
            node.format(Node.LEAF);
            node.put(5, 0);

            long lowest = node.consistently(seen -> {
                long key = seen.key(0);
                if (key == 5) {
                    node.put(3, 0);
                }
                return key;
            });

            assertThat(lowest).isEqualTo(3);
        }
    }

    @Test
    void refusesAnotherPageSizeOrAnotherFileAndLeavesThemAlone() throws IOException {
        Path other = Files.write(path.resolveSibling("zeros"), new byte[10]);
        try (PagePool pool = pool(PAGE_SIZE);
                PagePool larger = pool(2 * PAGE_SIZE)) {
            BTree.open(pool, path).close();

            assertThatIllegalArgumentException().isThrownBy(() -> BTree.open(larger, path));
            assertThatIllegalArgumentException().isThrownBy(() -> BTree.open(pool, other));

            BTree.open(pool, path).close();
        }
        assertThat(other).hasBinaryContent(new byte[10]);
    }

    private static PagePool pool(int pageSize) {
        return PagePool.builder()
                .frames(FRAMES)
                .pageSize(pageSize)
                .stallLimit(Duration.ofMinutes(1))
                .open();
    }

    private static void assertScan(BTree tree, Handle handle, long first, long last, NavigableMap<Long, Long> model) {
        List<Map.Entry<Long, Long>> scanned = new ArrayList<>();
        tree.scan(handle, first, last, (key, value) -> scanned.add(Map.entry(key, value)));
        assertThat(scanned)
                .isEqualTo(List.copyOf(model.subMap(first, true, last, true).entrySet()));
    }
}
