package example.btree;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.function.BiConsumer;

/**
 * A B+tree from longs to longs, in a file. Any thread may call any method, with a handle of its own. Writers take turns,
 * and readers take no lock: one that arrives at a node just after it has split follows the link to its right.
 *
 * <p>It has no log, so a crash leaves it whole only if nothing was put since it was closed.
 */
final class BTree implements AutoCloseable {
    /** Costs nothing until it is used. */
    private static final long MAX_FILE_SIZE = 1L << 40;

    private static final long FORMAT_1 = 0x3165_6572_742B_42L; // "B+tree1"

    // Page 0 is the header. These are its offsets.
    private static final long FORMAT = 0;
    private static final long PAGE_SIZE = 8;
    private static final long ROOT = 16;
    private static final long LAST_PAGE = 24;

    private final Region file;

    private BTree(Region file) {
        this.file = file;
    }

    /** Opens the tree in a file, or starts one if the file is missing or empty. */
    static BTree open(PagePool pool, Path path) {
        boolean isNew = path.toFile().length() == 0;
        var tree = new BTree(pool.mapGrowingFile(path, MAX_FILE_SIZE));
        try (Handle handle = pool.newHandle()) {
            if (isNew) {
                tree.format(handle);
            }
            tree.checkFormat(handle);
            return tree;
        } catch (RuntimeException failure) {
            tree.file.discard();
            throw failure;
        }
    }

    OptionalLong get(Handle handle, long key) {
        while (true) {
            Node leaf = descend(handle, key, Node.LEAF);
            OptionalLong value = leaf.consistently(node -> node.valueOf(key));
            if (leaf.covers(key)) { // If not, a split has moved the key meanwhile.
                return value;
            }
        }
    }

    /** Visits the keys from {@code first} to {@code last}, both included, in order. It sees each leaf at one moment. */
    void scan(Handle handle, long first, long last, BiConsumer<Long, Long> visitor) {
        Node leaf = descend(handle, first, Node.LEAF);
        while (true) {
            Node.Copy copy = leaf.consistently(Node::copy);
            copy.entries().subMap(first, true, last, true).forEach(visitor);
            if (copy.highestKey() >= last) {
                return;
            }
            leaf = new Node(handle, file, copy.right());
        }
    }

    synchronized void put(Handle handle, long key, long value) {
        insert(handle, Node.LEAF, key, value);
    }

    /** Makes the tree durable. */
    @Override
    public void close() {
        file.close();
    }

    private Node descend(Handle handle, long key, int level) {
        Node node = new Node(handle, file, handle.getLong(file, ROOT));
        while (true) {
            long next = node.consistently(current -> current.pageToward(key, level));
            if (next == node.page()) {
                return node;
            }
            node = new Node(handle, file, next);
        }
    }

    private void insert(Handle handle, int level, long key, long value) {
        Node node = descend(handle, key, level);
        if (node.isFull()) {
            split(handle, node);
            node = descend(handle, key, level);
        }
        node.put(key, value);
    }

    private void split(Handle handle, Node left) {
        Node right = allocate(handle, left.level());
        left.moveUpperHalfTo(right);
        if (left.page() == handle.getLong(file, ROOT)) {
            Node root = allocate(handle, left.level() + 1);
            root.put(Long.MIN_VALUE, left.page());
            handle.putLong(file, ROOT, root.page());
        }
        insert(handle, left.level() + 1, right.key(0), right.page());
    }

    private Node allocate(Handle handle, int level) {
        var node = new Node(handle, file, handle.getAndAddLong(file, LAST_PAGE, 1) + 1);
        node.format(level);
        return node;
    }

    private void format(Handle handle) {
        handle.putLong(file, FORMAT, FORMAT_1);
        handle.putLong(file, PAGE_SIZE, file.pageSize());
        handle.putLong(file, ROOT, allocate(handle, Node.LEAF).page());
    }

    private void checkFormat(Handle handle) {
        if (handle.getLong(file, FORMAT) != FORMAT_1 || handle.getLong(file, PAGE_SIZE) != file.pageSize()) {
            throw new IllegalArgumentException(file + " holds no B+tree with pages of " + file.pageSize() + " bytes");
        }
    }
}
