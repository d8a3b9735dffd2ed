package io.pagelab.compress;

import io.pagelab.memory.Memory;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/**
 * The {@link Place} of each of the compressor's slots. A page table entry keeps one slot number however often its page
 * moves. Whoever takes a place out of a slot owns it, and must release it. Lock-free; any thread may call any method.
 */
final class Slots {
    private static final int PLACE = 0;

    private final Rows rows;
    private final LongAdder[] pagesByKind =
            Stream.generate(LongAdder::new).limit(Place.KINDS).toArray(LongAdder[]::new);

    Slots(Memory memory, int capacity, int step) {
        rows = new Rows(memory, capacity, 1, step);
    }

    /** Returns a slot whose page is nowhere yet, or {@link Rows#NONE}. */
    int allocate() {
        return rows.allocate(capacity());
    }

    long place(int slot) {
        return rows.get(slot, PLACE);
    }

    /** For the owner of a new slot. */
    void put(int slot, long place) {
        // Pairs with the read in place: whoever finds a record here also sees its bytes (CompactionStress).
        rows.set(slot, PLACE, place);
        pagesByKind[Place.kind(place)].increment();
    }

    /** One CAS decides between a move and a free, so that each place is released once (CompactionStress). */
    boolean tryMove(int slot, long from, long to) {
        if (!rows.compareAndSet(slot, PLACE, from, to)) {
            return false;
        }
        pagesByKind[Place.kind(from)].decrement();
        pagesByKind[Place.kind(to)].increment();
        return true;
    }

    /** For the owner of the slot. Returns the last place of its page. */
    long free(int slot) {
        long place = place(slot);
        while (place != Place.NOWHERE && !tryMove(slot, place, Place.NOWHERE)) {
            place = place(slot);
        }
        rows.free(slot);
        return place;
    }

    /** How many pages are in places of this kind. It is exact only while nothing moves. */
    long pages(int kind) {
        return Math.max(0, pagesByKind[kind].sum());
    }

    boolean isAllocated(int slot) {
        return rows.isAllocated(slot);
    }

    int used() {
        return rows.used();
    }

    int capacity() {
        return rows.capacity();
    }

    /** Every slot in use is below this. */
    int end() {
        return rows.end();
    }
}
