package io.pagelab.store;

import io.pagelab.error.StoreException;
import io.pagelab.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The home of evicted anonymous pages: a store cut into slots. Any thread may call any method, on slots that it owns. */
public final class SwapArea {
    public static final int NO_SLOT = SlotBitmap.NONE;

    private final Store store;
    private final SlotBitmap slots;

    public SwapArea(Store store, SlotBitmap slots) {
        this.store = store;
        this.slots = slots;
    }

    /** Writes a page to a new slot and returns it. */
    public int write(ByteBuffer page) {
        int slot = slots.allocate();
        if (slot == NO_SLOT) {
            throw new StoreException("cannot write to " + store + ": it holds the " + slots.capacity()
                    + " pages that the swap limit allows");
        }
        boolean written = false;
        try {
            store.write(slot, page);
            written = true;
            return slot;
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("write to " + store, failure);
        } finally {
            if (!written) {
                slots.free(slot);
                slots.rewind(); // On a full disk, slots that were written before still have their blocks.
            }
        }
    }

    public void read(int slot, ByteBuffer page) {
        try {
            store.read(slot, page);
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("read slot " + slot + " of " + store, failure);
        }
    }

    /** Frees a slot; {@link #NO_SLOT} is ignored. */
    public void free(int slot) {
        if (slot != NO_SLOT) {
            slots.free(slot);
        }
    }

    public boolean hasRoom() {
        return slots.used() < slots.capacity();
    }

    public SlotBitmap slots() {
        return slots;
    }

    public void close() {
        try {
            store.close();
        } catch (IOException | RuntimeException failure) {
            throw Failures.cannot("close " + store, failure);
        }
    }
}
