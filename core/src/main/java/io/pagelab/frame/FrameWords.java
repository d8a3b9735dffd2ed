package io.pagelab.frame;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import io.pagelab.quota.Charges;
import io.pagelab.table.Entry;
import java.lang.invoke.VarHandle;

/**
 * One word per frame, on which writes, pins and evictions are all decided.
 *
 * <pre>
 * 63..20  version  rises when a writer leaves and when the frame is freed; wraps at 2^44
 * 19..5   pins     shared holders, who keep out writers and eviction; a pin at the maximum fails
 *  4      WANTED   a writer is waiting for the pins to drain, so new ones should hold back
 *  3      WRITTEN  the running flush has written these bytes, but has not yet synced them
 *  2      DIRTY    the store lacks these bytes
 *  1      FREE     the frame holds no page
 *  0      LOCKED   one thread owns the frame; always set on a free one
 * </pre>
 *
 * Nobody but the holder changes a locked word, so unlocking is a plain release store. Methods that take a {@code held}
 * word are for the lock's holder, who got it from {@link #tryLock} or {@link #get}. Any thread may call the others,
 * except where they ask for a pin.
 */
public record FrameWords(Longs words, Runnable onWrap, Charges charges) {
    /** What {@link #tryLock} returns when it fails; never a held word. */
    public static final long REFUSED = 0;

    private static final long LOCKED = 1;
    private static final long FREE = 1 << 1;
    private static final long DIRTY = 1 << 2;
    private static final long WRITTEN = 1 << 3;
    private static final long WANTED = 1 << 4;
    private static final long ONE_PIN = 1 << 5;
    private static final int VERSION_SHIFT = 20;
    private static final long ONE_VERSION = 1 << VERSION_SHIFT;
    private static final long PINS = ONE_VERSION - ONE_PIN;
    private static final long VERSION = -ONE_VERSION;

    private static final long SHORT_VERSION = ((1L << Entry.VERSION_BITS) - 1) << VERSION_SHIFT;

    /** Every frame starts free. {@code onWrap} runs before the part of a version that fits an entry starts over. */
    static FrameWords allocate(Memory memory, int frames, Runnable onWrap, Charges charges) {
        Longs words = memory.longs(frames);
        for (int frame = 0; frame < frames; frame++) {
            words.set(frame, LOCKED | FREE);
        }
        return new FrameWords(words, onWrap, charges);
    }

    public static boolean isLocked(long word) {
        return (word & LOCKED) != 0;
    }

    public static boolean isFree(long word) {
        return (word & FREE) != 0;
    }

    public static boolean isDirty(long word) {
        return (word & DIRTY) != 0;
    }

    public static boolean isWanted(long word) {
        return (word & WANTED) != 0;
    }

    public static boolean isBusy(long word) {
        return (word & (LOCKED | PINS)) != 0;
    }

    public static int pins(long word) {
        return (int) ((word & PINS) / ONE_PIN);
    }

    /** The word with no record that a flush has written the page. */
    public static long unwritten(long word) {
        return word & ~WRITTEN;
    }

    /** The word of a page whose store has its bytes. */
    public static long cleaned(long word) {
        return word & ~(WRITTEN | DIRTY);
    }

    public static long version(long word) {
        return word >>> VERSION_SHIFT;
    }

    public long get(int frame) {
        return words.getVolatile(frame);
    }

    /** Orders nothing, so that a loop of these is cheap. */
    public long peek(int frame) {
        return words.get(frame);
    }

    /** Returns the held word, or {@link #REFUSED} if the frame is pinned, locked or free. */
    public long tryLock(int frame) {
        long word = words.getOpaque(frame);
        long held = (word & ~WANTED) | LOCKED;
        // The same word as tryPin's, so a pin and an eviction never both succeed (PinVersusEvictStress).
        return !isBusy(word) && compareAndSet(frame, word, held) ? held : REFUSED;
    }

    /** As {@link #tryLock}, for the frames that {@code chosen} has a bit for. Returns the bits of those that it locked. */
    public long tryLockAll(int[] frames, long[] held, long chosen) {
        for (int index = 0; index < Long.SIZE; index++) {
            held[index] = (chosen >>> index & 1) != 0 ? peek(frames[index]) : LOCKED;
        }
        long locked = 0;
        for (int index = 0; index < Long.SIZE; index++) {
            long word = held[index];
            held[index] = (word & ~WANTED) | LOCKED;
            if (!isBusy(word) && compareAndSet(frames[index], word, held[index])) {
                locked |= 1L << index;
            }
        }
        return locked;
    }

    /** Returns the word that {@code held} becomes by a write: dirty, and of the next version. Stores nothing. */
    public long afterWrite(long held) {
        return unwritten(nextVersion(held)) | DIRTY;
    }

    public void unlock(int frame, long held) {
        // Pairs with the CAS in tryLock and tryPin: the next holder sees what this one wrote (PinVersusWriteStress).
        setRelease(frame, held & ~LOCKED);
    }

    /** Unlocks those of the frames that {@code chosen} has a bit for. */
    public void unlockAll(int[] frames, long[] held, long chosen) {
        VarHandle.releaseFence(); // Does for all the stores what setRelease does in unlock.
        for (int index = 0; index < Long.SIZE; index++) {
            if ((chosen >>> index & 1) != 0) {
                words.set(frames[index], held[index] & ~LOCKED);
            }
        }
        VarHandle.releaseFence(); // Or the JIT could put the plain stores off.
    }

    /** Trades the lock for a pin, with no gap in which the page could be evicted. */
    public void downgradeToPin(int frame, long held) {
        setRelease(frame, (held & ~LOCKED) + ONE_PIN);
    }

    /** Trades the frame's only pin for its lock, unless its word is no longer {@code word}. */
    boolean tryUpgradeSolePin(int frame, long word) {
        return pins(word) == 1 && compareAndSet(frame, word, (word - ONE_PIN) | LOCKED);
    }

    /** For a page that came into its locked frame with no copy in any store. Returns the held word. */
    public long markDirty(int frame, long held) {
        setRelease(frame, held | DIRTY);
        return held | DIRTY;
    }

    /** Marks a locked frame free, and ends its charge. It stays locked, and its next page will get an entry unlike any before. */
    public void free(int frame, long held) {
        charges.release(frame);
        setRelease(frame, (nextVersion(held) & VERSION) | LOCKED | FREE);
    }

    /** For the thread that took {@code frame} from a free list, before it fills it. Returns the held word. */
    public long claim(int frame) {
        long held = get(frame) & ~FREE;
        setRelease(frame, held);
        // Pairs with the fence in Entries.isUnchanged: a reader of the last page that sees a byte of the next one
        // also sees that its entry was cleared (ReadVersusEvictStress).
        VarHandle.releaseFence();
        return held;
    }

    /** Fails if the frame is locked, free or has the most pins that it can. Going ahead of a waiting writer is allowed. */
    public boolean tryPin(int frame) {
        while (true) {
            long word = get(frame);
            if (isLocked(word) || (word & PINS) == PINS) {
                return false;
            }

            if (compareAndSet(frame, word, word + ONE_PIN)) {
                return true;
            }
        }
    }

    /** For the holder of a pin, through {@link Frames#unpin}. */
    void unpin(int frame) {
        // Pairs with the CAS in tryLock: the pin's loads are done before the next writer's stores
        // (PinVersusWriteStress).
        words.getAndAdd(frame, -ONE_PIN);
    }

    /** Asks new pins to hold back, if pins are what keeps the caller from locking. */
    public void markWanted(int frame) {
        long word = get(frame);
        if ((word & PINS) != 0 && !isWanted(word)) {
            compareAndSet(frame, word, word | WANTED);
        }
    }

    /** For a writer that stops waiting. Any other that still waits marks the frame again. */
    public void clearWanted(int frame) {
        long word;
        do {
            word = get(frame);
        } while (isWanted(word) && !compareAndSet(frame, word, word & ~WANTED));
    }

    /** For a flush that holds a pin and has written the page. */
    public void markWritten(int frame) {
        long word;
        do {
            word = get(frame);
        } while (!compareAndSet(frame, word, word | WRITTEN));
    }

    /** For a flush that holds a pin and has synced. A page changed since it was written stays dirty. */
    public void cleanIfWritten(int frame) {
        long word;
        do {
            word = get(frame);
        } while ((word & WRITTEN) != 0 && !compareAndSet(frame, word, cleaned(word)));
    }

    private long nextVersion(long held) {
        long next = held + ONE_VERSION;
        if ((next & SHORT_VERSION) == 0) {
            onWrap.run();
        }
        return next;
    }

    private boolean compareAndSet(int frame, long expected, long word) {
        return words.compareAndSet(frame, expected, word);
    }

    private void setRelease(int frame, long word) {
        words.setRelease(frame, word);
    }
}
