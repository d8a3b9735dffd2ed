package io.pagelab.store;

import static io.pagelab.store.Swap.NO_SLOT;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Memory;
import java.nio.ByteBuffer;

/**
 * Keeps a folio in swap as a chain of slots, one to a base page, that goes by the first. The links are allocated when
 * the first folio is written. Lock-free; any thread may call any method, on chains that it owns. Whatever hands a chain
 * to another thread orders its links, as it does its bytes.
 */
final class SlotChains {
    private final Swap swap;
    private final int slotSize;
    private final int perChunk;

    /** The next slot plus one, so that fresh memory means none. */
    private final Chunks<IntColumn> links;

    SlotChains(Swap swap, Memory memory, int slotSize, int perChunk) {
        this.swap = swap;
        this.slotSize = slotSize;
        this.perChunk = perChunk;
        this.links = new Chunks<>(() -> new IntColumn(memory::words, perChunk));
    }

    boolean isFolio(ByteBuffer page) {
        return page.remaining() > slotSize;
    }

    /** Returns the first slot. If it throws, it has taken none. */
    int write(ByteBuffer folio) {
        int start = folio.position();
        int pages = folio.remaining() / slotSize;
        int[] slots = new int[Math.min(pages, swap.batchSize())];
        var batch = new ByteBuffer[slots.length];
        for (int i = 0; i < batch.length; i++) {
            batch[i] = folio.duplicate();
        }
        int first = NO_SLOT;
        int last = NO_SLOT;
        try {
            for (int done = 0; done < pages; ) {
                int count = Math.min(batch.length, pages - done);
                for (int i = 0; i < count; i++) {
                    enclose(batch[i], start + (done + i) * slotSize);
                }
                int written = swap.writeAll(batch, count, slots);
                for (int i = 0; i < written; i++, done++) {
                    if (first == NO_SLOT) {
                        first = slots[i];
                    } else {
                        link(last, slots[i]);
                    }
                    last = slots[i];
                }
            }
            return first;
        } catch (RuntimeException | Error failure) {
            free(first);
            throw failure;
        }
    }

    void read(int first, ByteBuffer folio) {
        int position = folio.position();
        for (int slot = first; slot != NO_SLOT; slot = next(slot), position += slotSize) {
            swap.read(slot, enclose(folio, position));
        }
    }

    /** Frees a chain, which may be one slot or none. */
    void free(int first) {
        for (int slot = first; slot != NO_SLOT; ) {
            int next = next(slot);
            if (next != NO_SLOT) {
                link(slot, NO_SLOT); // While the slot is still ours.
            }
            swap.free(slot);
            slot = next;
        }
    }

    int next(int slot) {
        boolean hasLink = slot < (long) links.count() * perChunk;
        return hasLink ? links.get(slot / perChunk).getOpaque(slot % perChunk) - 1 : NO_SLOT;
    }

    private void link(int slot, int next) {
        links.getOrGrow(slot / perChunk).setOpaque(slot % perChunk, next + 1);
    }

    private ByteBuffer enclose(ByteBuffer buffer, int position) {
        return buffer.limit(position + slotSize).position(position);
    }
}
