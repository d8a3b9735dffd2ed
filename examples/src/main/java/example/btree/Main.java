package example.btree;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Fills a tree with squares, and reads some back through a second pool. */
final class Main {
    private static final long POOL_SIZE = 64 << 10;
    private static final int KEYS = 32_000;

    /** It has no factor in common with {@link #KEYS}, so its multiples visit every key, out of order. */
    private static final long STRIDE = 19_777;

    void main() throws IOException {
        Path path = Files.createTempFile("squares", ".pages");
        try {
            fill(path);
            IO.println("The file is " + Files.size(path) / POOL_SIZE + " times the pool.");
            reopen(path);
        } finally {
            Files.delete(path);
        }
    }

    private static void fill(Path path) {
        try (PagePool pool = PagePool.builder().memory(POOL_SIZE).open();
                BTree tree = BTree.open(pool, path);
                Handle handle = pool.newHandle()) {
            for (int step = 0; step < KEYS; step++) {
                long key = step * STRIDE % KEYS;
                tree.put(handle, key, key * key);
            }
            IO.println("Put " + KEYS + " keys, with " + pool.statistics().faults() + " faults.");
        }
    }

    private static void reopen(Path path) {
        try (PagePool pool = PagePool.builder().memory(POOL_SIZE).open();
                BTree tree = BTree.open(pool, path);
                Handle handle = pool.newHandle()) {
            IO.println("Reopened. 11111 -> " + tree.get(handle, 11_111).orElseThrow());
            tree.scan(handle, 999, 1001, (key, value) -> IO.println("Scanned " + key + " -> " + value));
        }
    }
}
