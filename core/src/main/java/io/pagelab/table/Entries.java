package io.pagelab.table;

import io.pagelab.memory.Longs;
import java.lang.invoke.VarHandle;

/** Every access to an {@link Entry}, by its id. Any thread may call any method, except where one asks for more. */
public record Entries(TableMemory memory) {
    /**
     * Also the stamp that opens an optimistic read. It is volatile, not just acquiring, for the sake of
     * {@link #markWriting}, and because a fault and an unmap each write one word and then read the other's.
     */
    public long get(long entryId) {
        return memory.entryChunk(entryId).getVolatile(memory.entryIndex(entryId));
    }

    /** Orders nothing, so that the JIT can take most of the work out of a loop of these. Only the low bits are whole. */
    public long peek(long entryId) {
        return memory.entryChunk(entryId).get(memory.entryIndex(entryId));
    }

    /** As {@link #peek}, for {@code length} entries of one table. The caller's locks or fences order it. */
    public void peekAll(long firstId, long[] into, int length) {
        Longs chunk = memory.entryChunk(firstId);
        long first = memory.entryIndex(firstId);
        for (int index = 0; index < length; index++) {
            into[index] = chunk.get(first + index);
        }
    }

    /** Plain stores to those entries of one table that {@code chosen} has a bit for, whose frames the caller has locked. */
    public void pokeAll(long firstId, long[] from, long chosen) {
        Longs chunk = memory.entryChunk(firstId);
        long first = memory.entryIndex(firstId);
        for (int index = 0; index < Long.SIZE; index++) {
            if ((chosen >>> index & 1) != 0) {
                chunk.set(first + index, from[index]);
            }
        }
    }

    /** Closes an optimistic read: whether the entry is still the one that the read began with. */
    public boolean isUnchanged(long entryId, long entry) {
        // Pairs with the fences in markWriting and FrameWords.claim: whoever saw a new byte also sees WRITING or a
        // later entry. Without it the page loads may slip past this check, and a torn read passes (TornReadStress).
        VarHandle.acquireFence();
        return get(entryId) == entry;
    }

    /** For the owner of the entry: the thread that put it in transit or has locked its frame. */
    public void setRelease(long entryId, long entry) {
        // Pairs with get. Whoever sees a version sees the bytes written under it (TornReadStress), and a fault that
        // sees EVICTED sees the page in its store (WriteVersusEvictStress). Whoever sees RESIDENT sees the frame's
        // owner (ReadVersusEvictStress).
        memory.entryChunk(entryId).setRelease(memory.entryIndex(entryId), entry);
    }

    /**
     * Opens a write, for the holder of the frame's lock. Others may only change the entry's use bits meanwhile, and
     * overwriting such a change just blurs one page's age.
     */
    public void markWriting(long entryId, long entry) {
        // Pairs with get. Were this a release store, a whole write could still be unseen after it returned, and two
        // threads that each write one page and read the other could both miss (StoreBufferingStress).
        memory.entryChunk(entryId).setVolatile(memory.entryIndex(entryId), Entry.writing(entry));
        // Pairs with the fence in isUnchanged. Without it the page's stores may overtake the mark (TornReadStress).
        VarHandle.storeStoreFence();
    }

    /** Records a use of the kind {@link Entry#ACCESSED} or {@link Entry#COPIES}, unless {@code entry} already has. */
    public void markUsed(long entryId, long entry, long use) {
        int frame = Entry.frame(entry);
        // A CAS, since an OR could land on an entry evicted meanwhile and alter its shadow (AccessedBitStress).
        for (long seen = entry; (seen & use) != use && Entry.maps(seen, frame); seen = get(entryId)) {
            if (compareAndSet(entryId, seen, seen | Entry.nextUseBit(seen, use))) {
                return;
            }
        }
    }

    public boolean compareAndSet(long entryId, long expected, long entry) {
        return memory.entryChunk(entryId).compareAndSet(memory.entryIndex(entryId), expected, entry);
    }
}
