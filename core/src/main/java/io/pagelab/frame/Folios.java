package io.pagelab.frame;

import io.pagelab.memory.IntColumn;
import io.pagelab.memory.Memory;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Which frames of a bank are joined into folios. A folio is 2^k frames, aligned in the bank, that hold one page. Its
 * first frame, the <em>head</em>, has the word, the owner and the place in the policy. The others stay marked free and
 * locked, though they are on no free list, so nothing that works frame by frame can touch them.
 *
 * <p>Only the holder of a head changes its length, and whatever hands the head on orders that. Any thread may read, but
 * without holding the frame what it gets is a hint.
 */
public final class Folios {
    private final int first;
    private final FreeRuns runs;

    /** For a head, how many frames follow it in its folio; otherwise 0. */
    private final IntColumn tails;

    private final AtomicInteger longest = new AtomicInteger(1);

    Folios(Memory memory, FreeRuns runs, int first, int frames) {
        this.first = first;
        this.runs = runs;
        this.tails = new IntColumn(memory::words, frames);
    }

    /** Where folios come from, and go back to. */
    public FreeRuns runs() {
        return runs;
    }

    /** How many frames the page in {@code frame} takes up. */
    public int length(int frame) {
        return tails.getOpaque(frame - first) + 1;
    }

    /** The head of the folio that includes {@code frame}, or the frame itself. */
    public int headOf(int frame) {
        for (int head = frame - first; head > 0; ) {
            head &= head - 1;
            if (first + head + length(first + head) > frame) {
                return first + head;
            }
        }
        return frame;
    }

    /** Makes one free page of an aligned run that the caller owns. Giving the head back then gives back all of it. */
    public void join(int head, int length) {
        tails.setOpaque(head - first, length - 1);
        if (length > longest()) {
            longest.accumulateAndGet(length, Math::max);
        }
    }

    /** The greatest length that a page of the bank has ever had. */
    int longest() {
        return longest.get();
    }

    /** Undoes {@link #join} for the owner of a free page, who keeps all its frames. Returns how many those are. */
    public int split(int head) {
        int length = length(head);
        tails.setOpaque(head - first, 0);
        return length;
    }

    /** Gives back the frames of a free folio but for the first {@code kept}. Does nothing to a single frame. */
    boolean release(int head, int kept) {
        if (length(head) == 1) {
            return false;
        }
        int length = split(head);
        runs.give(head + kept, length - kept);
        return true;
    }
}
