package io.pagelab.pool;

import io.pagelab.access.AccessParts;
import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.space.Mapping;
import io.pagelab.space.SharedFile;
import io.pagelab.space.Space;
import io.pagelab.store.SharedSlots;
import io.pagelab.store.Swap;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.worker.HeldPins;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;

/** One audit of a quiet pool: every frame, swap slot, table, lock and pin must have just the owners that it counts. */
final class InvariantChecker {
    private final AccessParts pool;
    private final Frames frames;
    private final SharedSlots slots;
    private final BitSet framesSeen = new BitSet();
    private final BitSet slotsSeen = new BitSet();
    private final Map<Integer, Integer> furtherSlotOwners = new HashMap<>();
    private final Map<Integer, Integer> sharersSeen = new HashMap<>();
    private final BitSet lockedByUsers = new BitSet();
    private final Map<Integer, Integer> pinsByUsers = new HashMap<>();

    InvariantChecker(AccessParts pool) {
        this.pool = pool;
        this.frames = pool.frames();
        this.slots = pool.swap();
    }

    void check() {
        checkShootdowns();
        frames.banks().forEach(this::checkUnmanagedFrames);
        frames.banks().forEach(this::checkFreeFrames);
        pool.swap().audit(this::checkFree);
        pool.workers().live().forEach(worker -> collectPins(worker.pins()));
        pool.spaces().mappings().forEach(this::checkPages);
        if (framesSeen.cardinality() != frames.count()) {
            throw broken("frame %d is neither free, batched nor resident", framesSeen.nextClearBit(0));
        }
        sharersSeen.forEach(this::checkSharers);
        checkSlots();
        new Quotas(pool).audit();
        int linked = pool.spaces().all().stream()
                .mapToInt(space -> space.pageTable().audit())
                .sum();
        if (linked != pool.spaces().tables().inUse()) {
            throw broken(
                    "%d tables are in use but %d are linked",
                    pool.spaces().tables().inUse(), linked);
        }
    }

    private void checkSlots() {
        if (slotsSeen.cardinality() != slots.used()) {
            throw broken("%d swap slots are taken but pages own %d", slots.used(), slotsSeen.cardinality());
        }
        slotsSeen.stream().forEach(slot -> {
            int owners = furtherSlotOwners.getOrDefault(slot, 0) + 1;
            if (owners != slots.owners(slot)) {
                throw broken("swap slot %d counts %d owners but has %d", slot, slots.owners(slot), owners);
            }
        });
    }

    private void checkSharers(int frame, int seen) {
        int[] found = {0};
        pool.mappers().forEachSharer(frame, (_, _, _, _) -> found[0]++);
        if (seen != pool.mappers().count(frame) || seen != found[0]) {
            throw broken(
                    "frame %d has %d mappers, but counts %d, and the reverse map finds %d",
                    frame, seen, pool.mappers().count(frame), found[0]);
        }
    }

    private void checkAlias(Mapping mapping, long page, long entry) {
        SharedFile.Window window = mapping.window();
        int frame = Entry.frame(entry);
        if (window == null
                || window.isPrivate() != Entry.isCopyOnWrite(entry)
                || FrameWords.isFree(frames.words().get(frame))
                || frames.owners().region(frame) != window.file().source().id()
                || frames.owners().page(frame) != window.firstPage() + page) {
            throw broken("page %d of %s is an alias of frame %d, which holds another page", page, mapping, frame);
        }
    }

    private void checkShootdowns() {
        if (!pool.workers().live().stream().allMatch(worker -> worker.gather().isIdle())) {
            throw broken("a gather was left open, or without its shootdown");
        }
        pool.spaces()
                .shootdowns()
                .checkInvariants(pool.spaces().all().stream().map(Space::users).toList());
    }

    /** Being without memory counts as an owner. */
    private void checkUnmanagedFrames(Bank bank) {
        int before = framesSeen.cardinality();
        for (int frame = 0; bank.shape().elastic() != null && frame < bank.count(); frame++) {
            if (!bank.sections().isManaged(frame)) {
                checkFree(bank.first() + frame);
            }
        }
        int managed = bank.count() - (framesSeen.cardinality() - before);
        if (managed != bank.managed()) {
            throw broken(
                    "bank %d counts %d managed frames but its sections have %d", bank.index(), bank.managed(), managed);
        }
    }

    private void checkFreeFrames(Bank bank) {
        IntConsumer checkOwn = frame -> {
            if (!bank.contains(frame)) {
                throw broken("frame %d is free in bank %d, which it is no part of", frame, bank.index());
            }
            checkFree(frame);
        };
        int before = framesSeen.cardinality();
        bank.freeList().forEach(checkOwn);
        int linked = framesSeen.cardinality() - before;
        if (linked != bank.freeList().size()) {
            throw broken(
                    "the free list counts %d frames but links %d",
                    bank.freeList().size(), linked);
        }
        pool.workers().live().forEach(worker -> worker.batch(bank).forEach(checkOwn));
    }

    /** Returns the pins that a pair of twins holds on {@code copy}. */
    private int checkTwin(int copy) {
        int original = frames.twins().originalOf(copy);
        if (original == Frames.NONE) {
            return 0;
        }
        claimFrame(original);
        int readers = pinsByUsers.getOrDefault(original, 0);
        if (readers == 0 || FrameWords.pins(frames.words().get(original)) != readers + 1) {
            throw broken("frame %d is kept for the readers of a promoted page, but its pins do not match", original);
        }
        return 1;
    }

    private void collectPins(HeldPins pins) {
        for (int i = 0; i < pins.count(); i++) {
            int frame = pins.frame(i);
            if (FrameWords.isFree(frames.words().get(frame))) {
                throw broken("frame %d is pinned but free", frame);
            }
            if (!pool.rules().mayPin(frame)) {
                throw broken("frame %d is pinned in a movable zone", frame);
            }
            if (pins.isExclusive(i)) {
                lockedByUsers.set(frame);
            } else {
                pinsByUsers.merge(frame, 1, Integer::sum);
            }
        }
    }

    private void checkFree(int frame) {
        claimFrame(frame);
        if (frames.length(frame) != 1) {
            throw broken("frame %d holds no page, but heads a folio", frame);
        }
        long word = frames.words().get(frame);
        if (!FrameWords.isFree(word) || !FrameWords.isLocked(word) || FrameWords.pins(word) != 0) {
            throw broken("frame %d is on a free list but its word is %#x", frame, word);
        }
    }

    private void checkPages(Mapping mapping) {
        long first = mapping.firstPage();
        mapping.space().pageTable().forEachLeaf(first, first + mapping.pages(), (leaf, leafStart) -> {
            for (int index = 0; index < Tables.ENTRIES; index++) {
                checkPage(mapping, leafStart - first + index, Tables.entryId(leaf, index));
            }
        });
    }

    private void checkPage(Mapping mapping, long page, long entryId) {
        long entry = pool.spaces().entries().get(entryId);
        if (Entry.isAlias(entry)) {
            checkAlias(mapping, page, entry);
        } else if (Entry.isResident(entry)) {
            checkResident(mapping, page, entryId, entry);
        } else if (Entry.isEvicted(entry)) {
            claimSlots(Entry.slot(entry), mapping);
        } else if (entry != Entry.EMPTY) {
            throw broken("page %d of %s is left in transit", page, mapping);
        }
    }

    private void checkResident(Mapping mapping, long page, long entryId, long entry) {
        int frame = Entry.frame(entry);
        FrameOwners owners = frames.owners();
        boolean shared = pool.mappers().isShared(frame);
        if (shared) {
            sharersSeen.merge(frame, 1, Integer::sum);
            if (!Entry.isCopyOnWrite(entry) || FrameWords.isBusy(frames.words().get(frame))) {
                throw broken("page %d of %s shares frame %d, but is writable or pinned", page, mapping, frame);
            }
        }
        if (!shared || owners.entryId(frame) == entryId) {
            claimFrame(frame);
            if (owners.entryId(frame) != entryId
                    || owners.page(frame) != page
                    || owners.region(frame) != mapping.id()) {
                throw broken("page %d of %s maps frame %d, which is bound to another page", page, mapping, frame);
            }
            claimSlots(owners.slot(frame), mapping);
            checkFolio(frame, mapping);
        }
        if ((long) frames.length(frame) << frames.bankOf(frame).pageShift() != mapping.pageSize()) {
            throw broken("page %d of %s is in frame %d, which has another size", page, mapping, frame);
        }
        long word = frames.words().get(frame);
        if (FrameWords.isFree(word)
                || FrameWords.isLocked(word) != lockedByUsers.get(frame)
                || FrameWords.pins(word) != pinsByUsers.getOrDefault(frame, 0) + checkTwin(frame)) {
            throw broken("the word %#x of resident frame %d does not match the open pins", word, frame);
        }
        long settled = Entry.written(entry, FrameWords.version(word));
        if (entry != (lockedByUsers.get(frame) ? Entry.writing(settled) : settled)) {
            throw broken("the entry %#x does not match the word %#x of its frame", entry, word);
        }
    }

    /** The frames after the head must look free, so that no policy and no evictor takes them for pages. */
    private void checkFolio(int head, Mapping mapping) {
        if ((head - frames.bankOf(head).first()) % mapping.framesPerPage() != 0) {
            throw broken("the folio of %s in frame %d is not aligned", mapping, head);
        }
        for (int frame = head + 1; frame < head + mapping.framesPerPage(); frame++) {
            checkFree(frame);
        }
    }

    /** The slots after the first of a folio's chain belong to the chain, however many own that. */
    private void claimSlots(int first, Mapping mapping) {
        boolean isNew = first != Swap.NO_SLOT && !slotsSeen.get(first);
        claimSlot(first);
        int length = 0;
        for (int slot = first;
                isNew && slot != Swap.NO_SLOT && length <= mapping.framesPerPage();
                slot = slots.next(slot)) {
            if (length++ > 0) {
                claimSlot(slot);
            }
        }
        if (isNew && length != mapping.framesPerPage()) {
            throw broken("a page of %s has a chain of %d swap slots", mapping, length);
        }
    }

    private void claimFrame(int frame) {
        if (framesSeen.get(frame)) {
            throw broken("frame %d has two owners", frame);
        }
        framesSeen.set(frame);
    }

    private void claimSlot(int slot) {
        if (slot == Swap.NO_SLOT) {
            return;
        }
        if (!slots.isAllocated(slot)) {
            throw broken("swap slot %d has an owner, but is marked free", slot);
        }
        if (slotsSeen.get(slot)) {
            furtherSlotOwners.merge(slot, 1, Integer::sum);
        }
        slotsSeen.set(slot);
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    static IllegalStateException broken(String format, Object... arguments) {
        return new IllegalStateException("broken invariant: " + format.formatted(arguments));
    }
}
