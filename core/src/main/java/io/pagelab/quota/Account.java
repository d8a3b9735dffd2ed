package io.pagelab.quota;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.IndexStack;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;

/**
 * One space's quota, and a ring of the frames that are charged to it. The ring is what lets the space find a victim
 * among its own pages without looking at any other. Lock-free; any thread may call any method.
 *
 * <p>A fault {@link #tryReserve reserves} before it takes a frame, so racing faults cannot pass the limit together
 * (QuotaStress). The ring is on the heap, four bytes a frame, so that it goes with its space.
 */
public final class Account {
    /** What a slot that has no frame holds, to its readers. */
    public static final int NO_FRAME = -1;

    private static final int RETIRED = -1;
    private static final int CHUNK_SHIFT = 10;
    private static final int CHUNK_SLOTS = 1 << CHUNK_SHIFT;

    private final int id;
    private final AtomicInteger charged = new AtomicInteger();
    private final CopiesUnderWay copies = new CopiesUnderWay();
    private final AtomicLong hand = new AtomicLong();

    /** A slot holds its frame plus one. A vacant one holds minus one minus the next vacant slot, which is at most 0. */
    private final Chunks<AtomicIntegerArray> chunks = new Chunks<>(() -> new AtomicIntegerArray(CHUNK_SLOTS));

    private final AtomicInteger slots = new AtomicInteger();
    private final IndexStack vacant = new IndexStack(MemorySegment.ofArray(new long[1]), new VacantLinks());
    private volatile int limit;

    Account(int id, int limit) {
        this.id = id;
        this.limit = limit;
    }

    public int limit() {
        return limit;
    }

    public void setLimit(int frames) {
        limit = frames;
    }

    /** With those that faults have reserved. */
    public int charged() {
        return Math.max(0, charged.get());
    }

    /** Fails if that would pass the limit. Follow it with {@link Charges#bind} or {@link #cancel}. */
    public boolean tryReserve(int frames) {
        return tryReserve(frames, limit);
    }

    public void cancel(int frames) {
        charged.addAndGet(-frames);
    }

    /** As {@link CopiesUnderWay#tryBegin}. It must leave room for its original. Follow it with {@link #endCopy}. */
    public boolean tryBeginCopy(int frames) {
        return copies.tryBegin(frames, limit - 2L * frames);
    }

    public void endCopy(int frames) {
        copies.end(frames);
    }

    /** The length of the ring. */
    public int slots() {
        return slots.get();
    }

    /** A hint, unless the caller holds the frame and finds it {@link Charges#isChargedTo charged} here. */
    public int frameAt(int slot) {
        return Math.max(NO_FRAME, read(slot) - 1);
    }

    /** Returns the frame under the hand, or {@link #NO_FRAME}, and moves on. The ring must have a slot. */
    public int advance() {
        return frameAt((int) (hand.getAndIncrement() % slots()));
    }

    int id() {
        return id;
    }

    boolean tryReserve(int frames, int most) {
        while (true) {
            int before = charged.get();
            if (before == RETIRED || before > most - frames) {
                return false;
            }
            if (charged.compareAndSet(before, before + frames)) {
                return true;
            }
        }
    }

    boolean tryRetire() {
        return charged.compareAndSet(0, RETIRED);
    }

    /** The slot vacated last comes first, so a new page takes its victim's place behind the hand, as in a clock. */
    int takeSlot() {
        int slot = vacant.pop(1);
        while (slot == IndexStack.NONE) {
            int next = slots.get();
            chunks.getOrGrow(next >>> CHUNK_SHIFT); // Before the hand can reach the slot.
            slot = slots.compareAndSet(next, next + 1) ? next : IndexStack.NONE;
        }
        return slot;
    }

    void fill(int slot, int frame) {
        write(slot, frame + 1);
    }

    void vacate(int slot) {
        vacant.push(slot, slot);
    }

    private int read(int slot) {
        return chunks.get(slot >>> CHUNK_SHIFT).get(slot & (CHUNK_SLOTS - 1));
    }

    private void write(int slot, int value) {
        chunks.get(slot >>> CHUNK_SHIFT).setRelease(slot & (CHUNK_SLOTS - 1), value);
    }

    private final class VacantLinks implements IndexStack.Links {
        @Override
        public int next(int slot) {
            return Math.max(IndexStack.NONE, -1 - read(slot)); // A pop that lost its race may find a frame here.
        }

        @Override
        public void setNext(int slot, int next) {
            write(slot, -1 - next);
        }
    }
}
