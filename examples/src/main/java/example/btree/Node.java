package example.btree;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.pagelab.Handle;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One page of a {@link BTree}, as the thread of one handle sees it. It is read a word at a time, with no pin, and changed
 * under a pin by the tree's one writer.
 *
 * <pre>
 *  0  version      rises with each change
 *  8  level        0 for a leaf
 * 16  count
 * 24  highest key  that belongs here; greater ones are to the right
 * 32  right        the page of the next node of this level
 * 40  entries      in order: a key, and its value or the page of the child that starts at that key
 * </pre>
 */
record Node(Handle handle, Region file, long page) {
    static final int LEAF = 0;

    private static final long VERSION = 0;
    private static final long LEVEL = 8;
    private static final long COUNT = 16;
    private static final long HIGHEST_KEY = 24;
    private static final long RIGHT = 32;
    private static final long ENTRIES = 40;
    private static final long ENTRY_SIZE = 16;

    /** In the byte order of a handle. */
    private static final ValueLayout.OfLong WORD = JAVA_LONG.withOrder(LITTLE_ENDIAN);

    record Copy(NavigableMap<Long, Long> entries, long highestKey, long right) {}

    /**
     * Repeats {@code reads} until they all fall between two changes. A read waits for a write pin, so it never sees half
     * a change, and the same version before and after shows that there was none.
     */
    <T> T consistently(Function<Node, T> reads) {
        while (true) {
            long version = word(VERSION);
            T result = reads.apply(this);
            if (word(VERSION) == version) {
                return result;
            }
        }
    }

    int level() {
        return (int) word(LEVEL);
    }

    long key(int index) {
        return word(entry(index));
    }

    boolean covers(long key) {
        return key <= word(HIGHEST_KEY);
    }

    boolean isFull() {
        return entry(count() + 1) > file.pageSize();
    }

    /** The next page on the way to the node of {@code level} that covers {@code key}; its own, if it is that node. */
    long pageToward(long key, int level) {
        if (!covers(key)) {
            return word(RIGHT);
        }
        return level() == level ? page : value(floor(key));
    }

    OptionalLong valueOf(long key) {
        int index = floor(key);
        return index >= 0 && key(index) == key ? OptionalLong.of(value(index)) : OptionalLong.empty();
    }

    Copy copy() {
        var entries = new TreeMap<Long, Long>();
        for (int index = count() - 1; index >= 0; index--) {
            entries.put(key(index), value(index));
        }
        return new Copy(entries, word(HIGHEST_KEY), word(RIGHT));
    }

    /** A page that was never written holds zeros, so little is left to do. */
    void format(int level) {
        change(bytes -> {
            bytes.set(WORD, LEVEL, level);
            bytes.set(WORD, HIGHEST_KEY, Long.MAX_VALUE);
        });
    }

    /** Adds an entry to a node that is not full, or replaces the key's value. */
    void put(long key, long value) {
        int count = count();
        int floor = floor(key);
        boolean isNew = floor < 0 || key(floor) != key;
        long place = entry(isNew ? floor + 1 : floor);
        change(bytes -> {
            if (isNew) {
                MemorySegment.copy(bytes, place, bytes, place + ENTRY_SIZE, entry(count) - place);
                bytes.set(WORD, COUNT, count + 1);
            }
            bytes.set(WORD, place, key);
            bytes.set(WORD, place + Long.BYTES, value);
        });
    }

    /** No reader can find {@code right} until this node links to it, and by then it is complete. */
    void moveUpperHalfTo(Node right) {
        int count = count();
        int kept = count / 2;
        change(from -> {
            right.change(to -> {
                MemorySegment.copy(from, entry(kept), to, entry(0), entry(count) - entry(kept));
                to.set(WORD, COUNT, count - kept);
                to.set(WORD, HIGHEST_KEY, from.get(WORD, HIGHEST_KEY));
                to.set(WORD, RIGHT, from.get(WORD, RIGHT));
            });
            from.set(WORD, COUNT, kept);
            from.set(WORD, HIGHEST_KEY, right.key(0) - 1);
            from.set(WORD, RIGHT, right.page);
        });
    }

    /** While the pin lasts, the page is reached through {@code edit}'s segment alone: {@link #word} would throw. */
    private void change(Consumer<MemorySegment> edit) {
        try (PinnedPage pin = handle.pinForWriting(file, page)) {
            MemorySegment bytes = pin.segment();
            edit.accept(bytes);
            bytes.set(WORD, VERSION, bytes.get(WORD, VERSION) + 1);
        }
    }

    /** The index of the last key that is at most {@code key}, or -1. */
    private int floor(long key) {
        int low = 0;
        int high = count();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (key(middle) <= key) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low - 1;
    }

    private int count() {
        return (int) word(COUNT);
    }

    private long value(int index) {
        return word(entry(index) + Long.BYTES);
    }

    private long word(long offset) {
        return handle.getLong(file, page * file.pageSize() + offset);
    }

    private static long entry(int index) {
        return ENTRIES + index * ENTRY_SIZE;
    }
}
