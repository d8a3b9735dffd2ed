package io.pagelab.quota;

import io.pagelab.memory.Chunks;
import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Account} that each frame is charged to. The column exists only once some space has had a quota. Lock-free;
 * any thread may call any method, and one that names a frame is for its holder unless it says otherwise.
 *
 * <pre>
 * 63..37  the account's id plus one; a word of 0 is no charge
 * 36..32  order  the charge is for 2^order frames
 * 31..0   the frame's slot in the account's ring
 * </pre>
 *
 * Whoever takes a charge out of the column, by exchange or CAS, is the only one to settle it (QuotaStress). An account
 * keeps its id until all its charges are settled.
 */
public final class Charges {
    private static final long NO_CHARGE = 0;
    private static final int ID_SHIFT = 37;
    private static final int ORDER_SHIFT = 32;
    private static final int ORDERS = 31;
    private static final int CHUNK_ACCOUNTS = 64;

    private final Memory memory;
    private final int frames;
    private final AtomicReference<@Nullable Longs> column = new AtomicReference<>();
    private final Chunks<AtomicReferenceArray<@Nullable Account>> accounts =
            new Chunks<>(() -> new AtomicReferenceArray<>(CHUNK_ACCOUNTS));
    private final AtomicInteger ids = new AtomicInteger();
    private final Queue<Integer> spareIds = new ConcurrentLinkedQueue<>();

    public Charges(Memory memory, int frames) {
        this.memory = memory;
        this.frames = frames;
    }

    /** Whether any space has ever had a quota. */
    public boolean areInUse() {
        return column.get() != null;
    }

    public Account open(int limit) {
        if (!areInUse()) {
            column.compareAndSet(null, memory.longs(frames));
        }
        Integer spare = spareIds.poll();
        var account = new Account(spare == null ? ids.getAndIncrement() : spare, limit);
        register(account.id(), account);
        return account;
    }

    /** Fails while anything is charged or reserved. */
    public boolean tryRetire(Account account) {
        if (!account.tryRetire()) {
            return false;
        }
        register(account.id(), null);
        spareIds.add(account.id());
        return true;
    }

    /** Turns the caller's reservation into a charge for the frame, or folio, that it has just been given. */
    public void bind(int frame, int length, Account account) {
        replace(frame, NO_CHARGE, Integer.numberOfTrailingZeros(length), account);
    }

    /** Charges a frame that has no charge yet, whatever the limit. A pin is hold enough. */
    public void adopt(int frame, int length, Account account) {
        if (column().getVolatile(frame) == NO_CHARGE && account.tryReserve(length, Integer.MAX_VALUE)) {
            bind(frame, length, account);
        }
    }

    /** Moves a charge, if {@code from} has it, to {@code to} or to nobody, whatever the limit. It needs no hold. */
    public void handOver(int frame, Account from, @Nullable Account to) {
        long charge = column().getVolatile(frame);
        if (idOf(charge) != from.id()) {
            return;
        }
        boolean taken = (to != null && to.tryReserve(1 << orderOf(charge), Integer.MAX_VALUE))
                ? replace(frame, charge, orderOf(charge), to)
                : column().compareAndSet(frame, charge, NO_CHARGE);
        if (taken) {
            settle(charge);
        }
    }

    /** The frame's page is gone. */
    public void release(int frame) {
        if (areInUse()) {
            long charge = take(frame);
            if (charge != NO_CHARGE) {
                settle(charge);
            }
        }
    }

    /** The charge follows a page to its new frame. The caller holds both. */
    public void moved(int from, int to) {
        long charge = areInUse() ? take(from) : NO_CHARGE;
        if (charge != NO_CHARGE) {
            accountOf(charge).fill((int) charge, to);
            column().setVolatile(to, charge);
        }
    }

    public boolean isChargedTo(int frame, Account account) {
        return idOf(column().getVolatile(frame)) == account.id();
    }

    /** For a quiet pool: how many frames {@code frame} is charged as, or 0. */
    public int weightOf(int frame) {
        long charge = areInUse() ? column().getVolatile(frame) : NO_CHARGE;
        return charge == NO_CHARGE ? 0 : 1 << orderOf(charge);
    }

    /** Uses up the caller's reservation either way. The slot is filled first, since others may settle the charge at once. */
    private boolean replace(int frame, long expected, int order, Account account) {
        int slot = account.takeSlot();
        account.fill(slot, frame);
        long charge = ((account.id() + 1L) << ID_SHIFT) | ((long) order << ORDER_SHIFT) | slot;
        boolean replaced = column().compareAndSet(frame, expected, charge);
        if (!replaced) {
            settle(charge);
        }
        return replaced;
    }

    private long take(int frame) {
        long charge;
        do {
            charge = column().getVolatile(frame);
        } while (charge != NO_CHARGE && !column().compareAndSet(frame, charge, NO_CHARGE));
        return charge;
    }

    /** The slot goes first, so that the fault which gets the room finds it vacant and the ring does not grow. */
    private void settle(long charge) {
        Account account = accountOf(charge);
        account.vacate((int) charge);
        account.cancel(1 << orderOf(charge));
    }

    private Account accountOf(long charge) {
        int id = idOf(charge);
        return Objects.requireNonNull(accounts.get(id / CHUNK_ACCOUNTS).get(id % CHUNK_ACCOUNTS));
    }

    private void register(int id, @Nullable Account account) {
        accounts.getOrGrow(id / CHUNK_ACCOUNTS).set(id % CHUNK_ACCOUNTS, account);
    }

    private Longs column() {
        return Objects.requireNonNull(column.get());
    }

    private static int idOf(long charge) {
        return (int) (charge >>> ID_SHIFT) - 1;
    }

    private static int orderOf(long charge) {
        return (int) (charge >>> ORDER_SHIFT) & ORDERS;
    }
}
