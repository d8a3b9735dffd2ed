package io.pagelab.record;

import io.pagelab.memory.Patience;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * A bounded queue of accesses. Any thread may add to it, seal it or abandon it; one thread drains it.
 *
 * <p>An access draws a ticket with one atomic addition, and the tickets are the order of the trace. Nothing is kept per
 * handle, so an idle or abandoned one holds nothing back. An adder waits only while the ring is full.
 *
 * <pre>
 * slot     stamp   the ticket + 1 once the other three are written; 0 in a new ring
 *          region
 *          page    shifted left, over a bit that is set for a write
 *          nanos
 * tickets  63      SEALED: a ticket drawn from now on is void
 *          62..0   the next ticket
 * </pre>
 */
public final class AccessRing {
    /** Takes the accesses, in order. */
    public interface Sink {
        void accept(long region, long page, boolean write, long nanos) throws IOException;
    }

    private static final VarHandle WORDS = MethodHandles.arrayElementVarHandle(long[].class);
    private static final long SEALED = Long.MIN_VALUE;

    private static final int REGION = 1;
    private static final int PAGE = 2;
    private static final int NANOS = 3;
    private static final int SLOT_WORDS = 4;

    // Adders write the first and the drainer the second, so each has a cache line to itself.
    private static final int TICKETS = 8;
    private static final int DRAINED = 16;
    private static final int FIRST_SLOT = 24;

    /** Room is handed back this often, so that adders need not wait until a full ring is empty. */
    private static final int MOST_PER_DRAIN = 1024;

    private final long[] words;
    private final int capacity;
    private final long waitLimitNanos;

    /** How many tickets are valid, once that is known. */
    private volatile long total = Long.MAX_VALUE;

    private volatile boolean abandoned;

    /** {@code capacity} is a power of two. An adder that has waited for room up to the limit abandons the ring. */
    public AccessRing(int capacity, long waitLimitNanos) {
        this.words = new long[FIRST_SLOT + capacity * SLOT_WORDS];
        this.capacity = capacity;
        this.waitLimitNanos = waitLimitNanos;
    }

    /** Does nothing once the ring is sealed. */
    public void add(long region, long page, boolean write, long nanos) {
        long ticket = (long) WORDS.getAndAdd(words, TICKETS, 1L);
        if ((ticket & SEALED) != 0 || !(hasRoomFor(ticket) || awaitRoomFor(ticket))) {
            return;
        }
        int slot = slotOf(ticket);
        words[slot + REGION] = region;
        words[slot + PAGE] = page << 1 | (write ? 1 : 0);
        words[slot + NANOS] = nanos;
        // Pairs with the acquire in isWritten, whose caller could otherwise read a slot half written
        // (AccessRingStress).
        WORDS.setRelease(words, slot, ticket + 1);
    }

    /** Passes on some of the accesses that are ready. Returns whether there were any. */
    public boolean drainTo(Sink sink) throws IOException {
        long first = words[DRAINED];
        long next = first;
        for (; next - first < MOST_PER_DRAIN && isWritten(next); next++) {
            int slot = slotOf(next);
            long page = words[slot + PAGE];
            sink.accept(words[slot + REGION], page >>> 1, (page & 1) != 0, words[slot + NANOS]);
        }
        // Pairs with the acquire in hasRoomFor, whose caller could otherwise overwrite a slot that is still being read
        // (AccessRingStress).
        WORDS.setRelease(words, DRAINED, next);
        return next != first;
    }

    /** Takes no more accesses. Those that already have a ticket still arrive. */
    public void seal() {
        long tickets = (long) WORDS.getAndBitwiseOr(words, TICKETS, SEALED);
        if ((tickets & SEALED) == 0) {
            total = tickets;
        }
    }

    /** Seals the ring, and lets the adders that wait for room go without it. */
    public void abandon() {
        abandoned = true;
        seal();
    }

    public boolean isSealed() {
        return total != Long.MAX_VALUE;
    }

    /** Whether accesses may have been dropped. */
    public boolean isAbandoned() {
        return abandoned;
    }

    /** Whether the ring is sealed and all that it took has been passed on. For the thread that drains. */
    public boolean isFinished() {
        return words[DRAINED] == total;
    }

    private boolean isWritten(long ticket) {
        return (long) WORDS.getAcquire(words, slotOf(ticket)) == ticket + 1;
    }

    private boolean hasRoomFor(long ticket) {
        return ticket - (long) WORDS.getAcquire(words, DRAINED) < capacity;
    }

    private boolean awaitRoomFor(long ticket) {
        var patience = new Patience(waitLimitNanos);
        while (!abandoned) {
            boolean patient = patience.pause();
            if (hasRoomFor(ticket)) {
                return true;
            }
            if (!patient) {
                abandon();
            }
        }
        return false;
    }

    private int slotOf(long ticket) {
        return FIRST_SLOT + ((int) ticket & (capacity - 1)) * SLOT_WORDS;
    }
}
