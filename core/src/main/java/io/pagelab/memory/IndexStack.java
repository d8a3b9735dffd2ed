package io.pagelab.memory;

import static io.pagelab.memory.Words.LONG;

import java.lang.foreign.MemorySegment;

/**
 * A lock-free stack of small integers, linked through memory that the caller provides. One CAS moves a whole chain on
 * or off. Any thread may call any method.
 *
 * <pre>
 * head word
 * 63..32  tag  rises with every change, so a pop that slept through pop-pop-push fails its CAS (FreeListAbaStress)
 * 31..0   top  the first index, or NONE
 * </pre>
 *
 * A pop is fooled only if it sleeps through an exact multiple of 2^32 changes that restore the same top.
 */
public final class IndexStack {
    public static final int NONE = -1;

    private static final long TAG_UNIT = 1L << 32;

    /** The successor of each index. A pop may read links that it does not own, so access must be at least opaque. */
    public interface Links {
        int next(int index);

        void setNext(int index, int next);
    }

    private final MemorySegment head;
    private final Links links;

    public IndexStack(Memory memory, Links links) {
        this(memory.words(Words.ISOLATED), links);
    }

    /** {@code head} is one aligned word, for a stack that does not live as long as the pool. */
    public IndexStack(MemorySegment head, Links links) {
        this.head = head;
        this.links = links;
        LONG.setVolatile(head, 0L, successor(0, NONE));
    }

    /** Pushes the caller's chain, already linked from {@code first} to {@code last}. */
    public void push(int first, int last) {
        while (true) {
            long word = (long) LONG.getVolatile(head, 0L);
            links.setNext(last, (int) word);
            // Pairs with the read of the head in pop, which would otherwise follow links not yet written.
            if ((boolean) LONG.compareAndSet(head, 0L, word, successor(word, first))) {
                return;
            }
        }
    }

    /** Pops a chain of exactly {@code count} and returns its first index, or {@link #NONE} if there are too few. */
    public int pop(int count) {
        while (true) {
            long word = (long) LONG.getVolatile(head, 0L);
            int rest = (int) word;
            int found = 0;
            while (found < count && rest != NONE) {
                rest = links.next(rest);
                found++;
            }
            // The links may have changed hands under the walk. Only an unchanged tag vouches for either result.
            long after = found == count ? successor(word, rest) : word;
            if ((boolean) LONG.compareAndSet(head, 0L, word, after)) {
                return found == count ? (int) word : NONE;
            }
        }
    }

    /** The top index, which is only meaningful while no thread changes the stack. */
    public int peek() {
        return (int) (long) LONG.getVolatile(head, 0L);
    }

    private static long successor(long word, int top) {
        return ((word & -TAG_UNIT) + TAG_UNIT) | Integer.toUnsignedLong(top);
    }
}
