package io.pagelab.store;

import io.pagelab.error.StoreException;
import io.pagelab.monitor.Monitor;
import io.pagelab.monitor.StoreHealth;
import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** A store cut into slots. */
public final class SwapArea implements Swap {
    private final Store store;
    private final @Nullable RemoteStore remote;
    private final SlotBitmap slots;
    private final StoreHealth health;

    /** For one that belongs to no pool. */
    public SwapArea(Store store, SlotBitmap slots) {
        this(store, slots, Monitor.NONE);
    }

    public SwapArea(Store store, SlotBitmap slots, Monitor monitor) {
        this.health = monitor.healthOf(store);
        this.store = store;
        this.remote = store instanceof RemoteStore far ? far : null;
        this.slots = slots;
    }

    @Override
    public int write(ByteBuffer page) {
        int slot = slots.allocate();
        if (slot == NO_SLOT) {
            throw full();
        }
        boolean written = false;
        try {
            store.write(slot, page);
            health.succeeded();
            written = true;
            return slot;
        } catch (IOException | RuntimeException failure) {
            throw refused(failure);
        } finally {
            if (!written) {
                free(slot);
                slots.rewind(); // On a full disk, slots that were written before still have their blocks.
            }
        }
    }

    @Override
    public int batchSize() {
        return remote == null ? 1 : remote.batchSize();
    }

    @Override
    public int writeAll(ByteBuffer[] pages, int count, int[] taken) {
        if (remote == null) {
            return Swap.super.writeAll(pages, count, taken);
        }
        int fitting = allocate(taken, count);
        if (fitting == 0) {
            throw full();
        }
        boolean written = false;
        try {
            remote.writeAll(taken, pages, fitting);
            health.succeeded();
            written = true;
            return fitting;
        } catch (IOException | RuntimeException failure) {
            throw refused(failure);
        } finally {
            for (int i = 0; !written && i < fitting; i++) {
                free(taken[i]);
            }
        }
    }

    @Override
    public void read(int slot, ByteBuffer page) {
        try {
            store.read(slot, page);
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("read slot " + slot + " of " + store, failure);
        }
    }

    @Override
    public boolean isPlain() {
        return remote == null;
    }

    @Override
    public boolean joins() {
        return store instanceof JoiningStore;
    }

    @Override
    public boolean isMapped() {
        return store instanceof JoiningStore joining && joining.isMapped();
    }

    @Override
    public void readAll(int firstSlot, PageRun run, int from, int to) {
        try {
            JoiningStore.readAll(store, firstSlot, run, from, to);
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("read from slot " + firstSlot + " of " + store, failure);
        }
    }

    /** It declines in the second half of the swap limit, which is kept for pages that have to leave. */
    @Override
    public boolean tryWriteAll(PageRun run, int[] taken) {
        if (!(store instanceof JoiningStore joining) || slots.used() > slots.capacity() / 2 - run.count()) {
            return false;
        }
        int count = allocate(taken, run.count());
        boolean written = false;
        try {
            if (count == run.count()) {
                writeStretches(joining, run, taken);
                health.succeeded();
                written = true;
            }
            return written;
        } catch (IOException | RuntimeException failure) {
            throw refused(failure);
        } finally {
            for (int i = 0; !written && i < count; i++) {
                free(taken[i]);
            }
        }
    }

    @Override
    public boolean keepsCopy(int slot) {
        return remote == null;
    }

    @Override
    public void free(int slot) {
        if (slot != NO_SLOT) {
            if (remote != null) {
                remote.discard(slot); // While the slot is still ours, so that it cannot follow the next owner's write.
            }
            slots.free(slot);
        }
    }

    @Override
    public boolean hasRoom() {
        return slots.used() < slots.capacity();
    }

    @Override
    public int used() {
        return slots.used();
    }

    @Override
    public boolean isAllocated(int slot) {
        return slots.isAllocated(slot);
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        if (remote != null) {
            remote.report(counters);
        }
    }

    @Override
    public void close() {
        try {
            store.close();
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("close " + store, failure);
        }
    }

    private static void writeStretches(JoiningStore joining, PageRun run, int[] taken) throws IOException {
        int from = 0;
        for (int to = 1; to <= run.count(); to++) {
            if (to == run.count() || taken[to] != taken[to - 1] + 1) {
                joining.writeAll(taken[from], run, from, to);
                from = to;
            }
        }
    }

    private int allocate(int[] taken, int most) {
        for (int count = 0; count < most; count++) {
            taken[count] = slots.allocate();
            if (taken[count] == NO_SLOT) {
                return count;
            }
        }
        return most;
    }

    private StoreException refused(Exception cause) {
        return health.failed(Failures.cannot("write to " + store, cause));
    }

    private StoreException full() {
        return Failures.full("cannot write to " + store + ": it holds the " + slots.capacity()
                + " pages that the swap limit allows");
    }
}
