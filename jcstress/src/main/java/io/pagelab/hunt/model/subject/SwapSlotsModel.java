package io.pagelab.hunt.model.subject;

import io.pagelab.error.StoreException;
import io.pagelab.memory.Memory;
import io.pagelab.store.Failures;
import io.pagelab.store.MemoryStore;
import io.pagelab.store.SharedSlots;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.SwapArea;
import io.pagelab.stress.suite.HeapMemory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;

/** The bitmap of swap slots and the counts of their owners, over a store in memory. Each page holds a number of its own. */
@Model(
        name = "swap-slots",
        promise = "A slot keeps its page until its last owner frees it, and no longer",
        shape = "2 slots",
        races = {
            "write | write | write", // One finds swap full.
            "write share(1) share(2); free | free | free write", // The last owner frees the slot.
            "write share(1); share(2) | share(2) free | free", // Owners come and go at once.
            "write write; free | write free | write" // Bits of one word are set and cleared at once.
        })
public final class SwapSlotsModel extends Subject {
    private static final int SLOTS = 2;
    private static final int PAGE_SIZE = 64;

    private final Memory memory = new HeapMemory();
    private final SharedSlots slots = new SharedSlots(
            new SwapArea(new MemoryStore(memory, PAGE_SIZE, SLOTS), new SlotBitmap(memory, SLOTS)),
            memory,
            PAGE_SIZE,
            SLOTS);
    private final ClaimLedger ledger = new ClaimLedger();

    @Operation
    public int write(@Caller int thread) {
        int page = ledger.newPage();
        try {
            int slot = slots.write(ByteBuffer.allocate(PAGE_SIZE).putInt(0, page));
            ledger.add(thread, slot, page);
            return slot;
        } catch (StoreException refused) {
            require(Failures.isFull(refused), refused.toString());
            return NONE;
        }
    }

    /** Makes another thread an owner of the caller's oldest slot. */
    @Operation
    public int share(@Caller int thread, @Below(THREADS) int heir) {
        int slot = ledger.oldest(thread);
        if (slot != NONE) {
            slots.share(slot, 1);
            ledger.add(heir, slot, ledger.pageIn(slot));
        }
        return slot;
    }

    /** Reads the caller's oldest slot, and frees it. */
    @Operation
    public int free(@Caller int thread) {
        int slot = ledger.oldest(thread);
        if (slot != NONE) {
            requireIntact(slot);
            ledger.remove(thread, slot);
            slots.free(slot);
        }
        return slot;
    }

    @Override
    String settle() {
        int used = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            int counted = slots.isAllocated(slot) ? slots.owners(slot) : 0;
            int owners = ledger.owners(slot);
            require(counted == owners, "slot " + slot + " has " + owners + " owners, but counts " + counted);
            if (owners > 0) {
                requireIntact(slot);
                used++;
            }
        }
        require(slots.used() == used, used + " slots are in use, but " + slots.used() + " are counted");
        return used + " in use";
    }

    private void requireIntact(int slot) {
        ByteBuffer page = ByteBuffer.allocate(PAGE_SIZE);
        slots.read(slot, page);
        require(page.getInt(0) == ledger.pageIn(slot), "slot " + slot + " lost its page while it had an owner");
    }

    private static final class ClaimLedger {
        private record Claim(int thread, int slot) {}

        private final List<Claim> claims = new ArrayList<>();
        private final int[] pages = new int[SLOTS];
        private int lastPage;

        int newPage() {
            return ++lastPage;
        }

        void add(int thread, int slot, int page) {
            require(owners(slot) == 0 || pages[slot] == page, "slot " + slot + " was given to two pages");
            pages[slot] = page;
            claims.add(new Claim(thread, slot));
        }

        void remove(int thread, int slot) {
            claims.remove(new Claim(thread, slot));
        }

        int oldest(int thread) {
            return claims.stream()
                    .filter(claim -> claim.thread() == thread)
                    .mapToInt(Claim::slot)
                    .findFirst()
                    .orElse(NONE);
        }

        int pageIn(int slot) {
            return pages[slot];
        }

        int owners(int slot) {
            return (int) claims.stream().filter(claim -> claim.slot() == slot).count();
        }
    }
}
