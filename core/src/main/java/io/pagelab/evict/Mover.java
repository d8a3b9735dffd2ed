package io.pagelab.evict;

import io.pagelab.frame.FrameOwners;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.pressure.MinTtl;
import io.pagelab.share.Mappers;
import io.pagelab.spi.Policy;
import io.pagelab.table.Entries;
import io.pagelab.table.Entry;
import io.pagelab.worker.Counter;
import io.pagelab.worker.Worker;
import java.lang.foreign.MemorySegment;

/**
 * Moves pages within a bank, or between banks of one frame size: hold, copy, switch the entry, free. Reads go on until the switch, and one
 * that straddles it fails its validation, which is all the shootdown that a move needs (ReadVersusMoveStress).
 * In lazy mode it never waits. Any thread may call any method, with its own worker.
 */
public final class Mover {
    private final Frames frames;
    private final FrameWords words;
    private final FrameOwners owners;
    private final Entries entries;
    private final Mappers mappers;
    private final Policies policies;
    private final MinTtl minTtl;

    public Mover(Frames frames, Entries entries, Mappers mappers, Policies policies, MinTtl minTtl) {
        this.frames = frames;
        this.words = frames.words();
        this.owners = frames.owners();
        this.entries = entries;
        this.mappers = mappers;
        this.policies = policies;
        this.minTtl = minTtl;
    }

    /**
     * Moves the page in {@code from}, unless it is busy. Whichever frame is free afterwards goes to the worker.
     *
     * @param to a free frame of the caller's, in a higher tier
     * @param underReadPins whether to promote a page that is pinned for reading, which leaves it in both frames until
     *     those pins end
     */
    public boolean promote(int from, int to, boolean underReadPins, Worker worker) {
        long held = words.tryLock(from);
        boolean moved;
        if (held != FrameWords.REFUSED) {
            move(from, held, to, worker);
            worker.give(from);
            moved = true;
        } else if (underReadPins && words.tryPin(from)) {
            moved = duplicate(from, to, worker);
        } else {
            worker.give(to);
            moved = false;
        }
        worker.counters().add(Counter.PROMOTIONS, moved ? 1 : 0);
        return moved;
    }

    /**
     * Moves the page in {@code from} to {@code to}, a free frame or folio of the caller's in the same bank. Then the caller
     * owns {@code from}, which is free. If that is busy or not of the same length, the worker gets {@code to} instead.
     */
    public boolean migrate(int from, int to, Worker worker) {
        int length = frames.length(to);
        long held = words.tryLock(from);
        if (held != FrameWords.REFUSED && frames.length(from) == length) {
            move(from, held, to, worker);
            worker.counters().add(Counter.MIGRATIONS, length);
            return true;
        }
        if (held != FrameWords.REFUSED) {
            words.unlock(from, held);
        }
        worker.give(to);
        return false;
    }

    /**
     * Takes over the lock of {@code from} and the free frame {@code to}, and leaves {@code from} free for the caller. If
     * a policy throws, the page stays where it was. The lock spans the copy and the switch, so a write lands in the old
     * frame before both or in the new one after both (PromotionVersusWriteStress).
     */
    void move(int from, long held, int to, Worker worker) {
        switchOver(from, held, to, worker);
        worker.gather().flush();
    }

    /** As {@link #move}, but {@code from} may be reused only once the worker's gather has been flushed. */
    void switchOver(int from, long held, int to, Worker worker) {
        long entry = Entry.EMPTY;
        try {
            entry = copy(from, to, worker);
        } finally {
            if (entry == Entry.EMPTY) {
                words.unlock(from, held);
            }
        }
        mappers.move(from, entry, worker.gather());
        words.unlock(to, words.get(to));
        words.free(from, held);
    }

    /**
     * Takes over the caller's pin, which keeps writers out as the lock does in {@link #move}. It cannot keep other
     * mappers still, so a frame that may have any stays. An alias that comes later sees the claim, and backs out.
     */
    private boolean duplicate(int from, int to, Worker worker) {
        boolean claimed = frames.twins().tryBegin(from);
        long entry = Entry.EMPTY;
        try {
            if (!claimed || mappers.mayHaveOthers(from)) {
                worker.give(to);
                return false;
            }
            entry = copy(from, to, worker);
        } finally {
            if (entry == Entry.EMPTY) {
                if (claimed) {
                    frames.twins().abandon(from);
                }
                frames.unpin(from);
            }
        }
        frames.twins().markCopy(from, to);
        mappers.replaceOwner(to, entry, worker.gather());
        worker.gather().flush();
        words.downgradeToPin(to, words.get(to));
        frames.twins().pair(from, to);
        frames.freeIfSuperseded(from);
        return true;
    }

    /** Returns the entry to publish, with {@code to} locked. If it throws, the worker has {@code to} back. */
    private long copy(int from, int to, Worker worker) {
        long held = words.claim(to);
        boolean copied = false;
        try {
            MemorySegment.copy(
                    contents(from),
                    offset(from),
                    contents(to),
                    offset(to),
                    (long) frames.bytesOf(to).pageSize() * frames.length(to));
            owners.bind(to, owners.region(from), owners.page(from), owners.entryId(from), owners.slot(from));
            if (FrameWords.isDirty(words.get(from))) {
                held = words.markDirty(to, held);
            }
            minTtl.moved(from, to);
            boolean accessed = changePolicy(from, to);
            if (frames.bankOf(from).contains(to)) { // Being in the way is no use, and should not spare the page.
                accessed = (entries.get(owners.entryId(from)) & Entry.USES) != 0;
            }
            frames.charges().moved(from, to);
            copied = true;
            return Entry.resident(to, FrameWords.version(held), accessed, frames.isFar(to));
        } finally {
            if (!copied) {
                words.free(to, held);
                worker.give(to);
            }
        }
    }

    /** Returns whether the page starts with its accessed bit set. */
    private boolean changePolicy(int from, int to) {
        boolean accessed = policies.admit(to, Policy.NO_SHADOW);
        try {
            policies.evicted(from);
        } catch (RuntimeException | Error failure) {
            policies.unmapped(to);
            throw failure;
        }
        return accessed;
    }

    private MemorySegment contents(int frame) {
        return frames.bytesOf(frame).bytes();
    }

    private long offset(int frame) {
        return frames.bytesOf(frame).offset(frame);
    }
}
