package io.pagelab.store;

import io.pagelab.error.StoreException;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import java.util.function.ObjLongConsumer;

/**
 * Where evicted anonymous pages go, each under a slot number. A page is a buffer's bytes from position to limit, both of
 * which may be moved. Any thread may call any method, on slots that it owns. Failures are {@link StoreException}s.
 */
public interface Swap {
    int NO_SLOT = SlotBitmap.NONE;

    /** Writes a page to a new slot and returns it. For lack of room it throws {@link Failures#full}. */
    int write(ByteBuffer page);

    /** How many pages are worth collecting for one {@link #writeAll}. It never changes. */
    default int batchSize() {
        return 1;
    }

    /** Writes as many of the first {@code count} pages as fit, at least one, notes their slots, and says how many. */
    default int writeAll(ByteBuffer[] pages, int count, int[] slots) {
        slots[0] = write(pages[0]);
        return 1;
    }

    void read(int slot, ByteBuffer page);

    /** Whether every slot is a place in a local store, which a read leaves as it is. It never changes. */
    default boolean isPlain() {
        return false;
    }

    /** Whether it is plain, and neighbouring slots cost less together than apart. It never changes. */
    default boolean joins() {
        return false;
    }

    /** See {@link JoiningStore#isMapped}. */
    default boolean isMapped() {
        return false;
    }

    /** Fills the run's pages {@code from} up to {@code to} with the slots from {@code firstSlot} on. */
    default void readAll(int firstSlot, PageRun run, int from, int to) {
        for (int index = from; index < to; index++) {
            read(firstSlot + index - from, run.page(index));
        }
    }

    /** Writes all of a run to new slots, side by side where it can, and notes them. If it declines or throws, it takes none. */
    default boolean tryWriteAll(PageRun run, int[] slots) {
        return false;
    }

    /** Whether a page that was read back may keep its slot, and so leave again unwritten if it stays clean. */
    boolean keepsCopy(int slot);

    /** Frees a slot, without failing or waiting for I/O; {@link #NO_SLOT} is ignored. */
    void free(int slot);

    boolean hasRoom();

    /** Tries to give back one of the pool's frames that it has taken for itself, and says whether it did. */
    default boolean shrink() {
        return false;
    }

    /** How many slots are taken. */
    int used();

    boolean isAllocated(int slot);

    /** For a quiet pool: throws if its books are wrong, and names the pool's frames that it has taken for itself. */
    default void audit(IntConsumer keptFrames) {}

    /** What the design put together, without the layers that the pool has added over it. */
    default Swap innermost() {
        return this;
    }

    default void report(ObjLongConsumer<String> counters) {}

    void close();
}
