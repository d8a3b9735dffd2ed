package io.pagelab.hunt.model.subject;

import io.pagelab.frame.Bank;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.stress.suite.HeapMemory;
import java.util.List;
import org.jetbrains.lincheck.datastructures.Operation;

/**
 * The word of one frame, which holds a clean page at first. Every operation gives up where the pool would wait, and
 * touches the page while it holds the frame, so that it can be overtaken there.
 */
@Model(
        name = "frame-word",
        promise = "A lock excludes every pin and every other lock, and a clean page is in its store",
        shape = "1 frame",
        races = {
            "pin | evict | write", // One word decides among all three.
            "pin unpin | pin unpin | write write", // No pin is lost from the count.
            "write; flush | write | evict", // A write during write-back leaves the page dirty.
            "write; flush | pin unpin | pin unpin", // The flush's marks keep the pins.
            "pin; unpin | want | want pin", // So do a writer's.
            "evict load | pin unpin | lockAll" // A late pin meets the frame's next page.
        })
public final class FrameWordModel extends Subject {
    private static final int FRAME = 0;

    private final Frames frames = new Frames(new HeapMemory(), List.of(Bank.Shape.home(1, 6)), () -> {});
    private final FrameWords words = frames.words();
    private final HoldLedger ledger = new HoldLedger();
    private int page;
    private int stored;

    public FrameWordModel() {
        words.unlock(FRAME, words.claim(FRAME));
    }

    @Operation
    public boolean pin(@Caller int thread) {
        return ledger.pinned(thread, words.tryPin(FRAME));
    }

    @Operation
    public void unpin(@Caller int thread) {
        if (ledger.unpinning(thread)) {
            frames.unpin(FRAME);
        }
    }

    @Operation
    public boolean write() {
        return writeUnder(words.tryLock(FRAME));
    }

    /** As {@link #write}, with the lock that a fork takes on many frames at once. */
    @Operation
    public boolean lockAll() {
        long[] held = new long[Long.SIZE];
        return writeUnder(words.tryLockAll(new int[] {FRAME}, held, 1) == 0 ? FrameWords.REFUSED : held[0]);
    }

    /** A writer that finds pins, and tires of waiting. */
    @Operation
    public void want() {
        words.markWanted(FRAME);
        words.clearWanted(FRAME);
    }

    @Operation
    public boolean evict(@Caller int thread) {
        long held = words.tryLock(FRAME);
        if (held == FrameWords.REFUSED) {
            return false;
        }
        ledger.locked();
        if (FrameWords.isDirty(held)) {
            stored = page;
        }
        ledger.freeing(thread);
        words.free(FRAME, held);
        return true;
    }

    /** For the thread that evicted: loads the page again, and keeps a pin on it. */
    @Operation
    public void load(@Caller int thread) {
        if (ledger.hasFreed(thread)) {
            long held = words.claim(FRAME);
            page = stored;
            ledger.downgrading(thread);
            words.downgradeToPin(FRAME, held);
        }
    }

    /** Writes the page under one pin, and cleans it under another, as if after a sync. */
    @Operation(nonParallelGroup = ONE_THREAD)
    public void flush(@Caller int thread) {
        if (pin(thread)) {
            stored = page;
            words.markWritten(FRAME);
            unpin(thread);
        }
        if (pin(thread)) {
            words.cleanIfWritten(FRAME);
            unpin(thread);
        }
    }

    @Override
    String settle() {
        long word = words.get(FRAME);
        ledger.requireMatch(word);
        require(page == ledger.writes, "the page has " + page + " of its " + ledger.writes + " writes");
        require(FrameWords.isDirty(word) || stored == page, "the page is clean, but its store lacks a write");
        return "0x" + Long.toHexString(word);
    }

    private boolean writeUnder(long held) {
        if (held == FrameWords.REFUSED) {
            return false;
        }
        ledger.locked();
        page++;
        ledger.unlocking();
        words.unlock(FRAME, words.afterWrite(held));
        return true;
    }

    private static final class HoldLedger extends PinLedger {
        private boolean locked;
        private int freedBy = NONE;
        private int writes;
        private int evictions;

        @Override
        boolean pinned(int thread, boolean granted) {
            require(!(granted && locked), "thread " + thread + " pinned a frame that is locked or free");
            return super.pinned(thread, granted);
        }

        void locked() {
            require(!locked, "two threads hold the frame's lock");
            require(pins() == 0, "a pinned frame was locked");
            locked = true;
        }

        void unlocking() {
            locked = false;
            writes++;
        }

        void freeing(int thread) {
            freedBy = thread;
            evictions++;
        }

        boolean hasFreed(int thread) {
            return freedBy == thread;
        }

        void downgrading(int thread) {
            freedBy = NONE;
            locked = false;
            pinned(thread, true);
        }

        void requireMatch(long word) {
            require(FrameWords.pins(word) == pins(), FrameWords.pins(word) + " pins are counted, not " + pins());
            require(
                    FrameWords.isLocked(word) == locked,
                    locked ? "a free frame is unlocked" : "the frame stays locked");
            require(!FrameWords.isWanted(word), "the frame is still wanted, and nobody waits");
            require(FrameWords.version(word) == writes + evictions, "the version missed a write or an eviction");
        }
    }
}
