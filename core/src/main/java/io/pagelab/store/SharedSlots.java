package io.pagelab.store;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Memory;
import java.nio.ByteBuffer;
import java.util.function.IntConsumer;
import java.util.function.ObjLongConsumer;

/**
 * Lets a slot have several owners, each of which frees it. Only the owners after the first are counted, so a pool that
 * never forks keeps no counts. Lock-free; any thread may call any method, on slots that it owns.
 */
public final class SharedSlots implements Swap {
    private static final int MOST_PER_CHUNK = 1 << 14;

    private final Swap swap;
    private final SlotChains chains;
    private final int perChunk;
    private final Chunks<IntColumn> furtherOwners;

    /** {@code expectedSlots} only keeps the counts of a tiny pool tiny. */
    public SharedSlots(Swap swap, Memory memory, int slotSize, long expectedSlots) {
        this.swap = swap;
        this.perChunk = Math.clamp(expectedSlots, 1, MOST_PER_CHUNK);
        this.chains = new SlotChains(swap, memory, slotSize, perChunk);
        this.furtherOwners = new Chunks<>(() -> new IntColumn(memory::words, perChunk));
    }

    /** Takes the memory that {@link #share} will need, for a caller that can still back out if there is none. */
    public void prepareToShare(int slot) {
        if (slot != NO_SLOT) {
            furtherOwners.getOrGrow(slot / perChunk);
        }
    }

    /** Adds owners to a slot, before any of them can know of it. {@link #NO_SLOT} is ignored. */
    public void share(int slot, int owners) {
        if (slot != NO_SLOT) {
            IntColumn counts = furtherOwners.getOrGrow(slot / perChunk);
            int count;
            do {
                count = counts.getVolatile(slot % perChunk);
            } while (!counts.compareAndSet(slot % perChunk, count, count + owners));
        }
    }

    /** The slot that follows in a folio's {@link SlotChains chain}, or {@link #NO_SLOT}. Only the first counts owners. */
    public int next(int slot) {
        return chains.next(slot);
    }

    /** Of a slot that is taken. */
    public int owners(int slot) {
        return isCounted(slot) ? furtherOwners.get(slot / perChunk).getVolatile(slot % perChunk) + 1 : 1;
    }

    @Override
    public void free(int slot) {
        if (slot != NO_SLOT && !leaveToOthers(slot)) {
            chains.free(slot);
        }
    }

    /** The CAS orders each owner's reads of the slot before the last one's free (SharedSlotStress). */
    private boolean leaveToOthers(int slot) {
        for (int owners = owners(slot); owners > 1; owners = owners(slot)) {
            if (furtherOwners.get(slot / perChunk).compareAndSet(slot % perChunk, owners - 1, owners - 2)) {
                return true;
            }
        }
        return false;
    }

    private boolean isCounted(int slot) {
        return slot < (long) furtherOwners.count() * perChunk;
    }

    @Override
    public int write(ByteBuffer page) {
        return chains.isFolio(page) ? chains.write(page) : swap.write(page);
    }

    @Override
    public int batchSize() {
        return swap.batchSize();
    }

    @Override
    public int writeAll(ByteBuffer[] pages, int count, int[] slots) {
        return swap.writeAll(pages, count, slots);
    }

    @Override
    public void read(int slot, ByteBuffer page) {
        if (chains.isFolio(page)) {
            chains.read(slot, page);
        } else {
            swap.read(slot, page);
        }
    }

    @Override
    public boolean isPlain() {
        return swap.isPlain();
    }

    @Override
    public boolean joins() {
        return swap.joins();
    }

    @Override
    public boolean isMapped() {
        return swap.isMapped();
    }

    @Override
    public void readAll(int firstSlot, PageRun run, int from, int to) {
        swap.readAll(firstSlot, run, from, to);
    }

    @Override
    public boolean tryWriteAll(PageRun run, int[] slots) {
        return swap.tryWriteAll(run, slots);
    }

    @Override
    public boolean keepsCopy(int slot) {
        return swap.keepsCopy(slot);
    }

    @Override
    public boolean hasRoom() {
        return swap.hasRoom();
    }

    @Override
    public boolean shrink() {
        return swap.shrink();
    }

    @Override
    public int used() {
        return swap.used();
    }

    @Override
    public boolean isAllocated(int slot) {
        return swap.isAllocated(slot);
    }

    @Override
    public void audit(IntConsumer keptFrames) {
        swap.audit(keptFrames);
    }

    @Override
    public Swap innermost() {
        return swap.innermost();
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        swap.report(counters);
    }

    @Override
    public void close() {
        swap.close();
    }
}
