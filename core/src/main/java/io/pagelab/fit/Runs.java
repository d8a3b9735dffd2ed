package io.pagelab.fit;

import io.pagelab.memory.Longs;
import io.pagelab.memory.Memory;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A set of free frames, numbered from 0, from which neighbours are taken together. Lock-free; any thread may call any
 * method.
 *
 * <p>A bitmap is the truth: a frame belongs to the thread whose CAS clears its bit. The {@link Summaries} only say where
 * to look. So what a search finds is a suggestion, and {@link #tryRemove} decides.
 */
public final class Runs {
    public static final int NONE = -1;

    private final int frames;
    private final Longs bitmap;
    private final Summaries tree;
    private final Search search;

    /** Where the next fit starts. Only a hint, so lost updates do no harm. */
    private final AtomicInteger rover = new AtomicInteger();

    /** The set starts empty. It takes up to 2^30 frames. */
    public Runs(Memory memory, int frames) {
        int words = Integer.highestOneBit(2 * Math.ceilDiv(frames, Long.SIZE) - 1);
        this.frames = frames;
        this.bitmap = memory.longs(words);
        this.tree = new Summaries(memory, bitmap, words);
        this.search = new Search(tree);
    }

    /** Adds frames that the caller owns. */
    public void add(int start, int length) {
        for (int word = wordOf(start); word <= wordOf(start + length - 1); word++) {
            // The bits are clear, so the sum sets them. Pairs with the CAS in tryClear: whoever takes a frame sees all
            // that its last owner did with it (FolioStress).
            bitmap.getAndAdd(word, Bits.between(word, start, start + length));
        }
        tree.refresh(wordOf(start), wordOf(start + length - 1));
    }

    /** Takes all of these frames, or none. Of two threads that want the same run, one gets it (RunsStress). */
    public boolean tryRemove(int start, int length) {
        for (int word = wordOf(start); word <= wordOf(start + length - 1); word++) {
            if (!tryClear(word, Bits.between(word, start, start + length))) {
                if (word > wordOf(start)) {
                    add(start, word * Long.SIZE - start);
                }
                tree.refresh(word, word); // Whoever took them may have stalled before it told the tree.
                return false;
            }
        }
        tree.refresh(wordOf(start), wordOf(start + length - 1));
        return true;
    }

    /**
     * Where the heuristic puts a run of {@code length} frames, or {@link #NONE}. The first and the next fit take
     * O(log n), and the others that for each hole that is long enough.
     *
     * @param aligned whether the run must start at a multiple of its length, which is then a power of two
     */
    public int find(Fit fit, int length, boolean aligned) {
        return switch (fit) {
            case FIRST -> first(0, length, aligned);
            case NEXT -> next(length, aligned);
            case BEST -> byHoleSize(length, aligned, true);
            case WORST -> byHoleSize(length, aligned, false);
        };
    }

    /** The length of the smallest aligned block that is no half of a larger one, or 0. Breaking that spoils least. */
    public int smallestBlockLength() {
        return Integer.lowestOneBit(tree.blocks(Summaries.ROOT));
    }

    /** The highest such block of a {@link #smallestBlockLength}, or {@link #NONE}. */
    public int lastBlockOf(int length) {
        return search.lastMaximalBlock(length);
    }

    public int longestHole() {
        return tree.longest(Summaries.ROOT);
    }

    /** The first free frame from {@code from} on, or {@link #NONE}. */
    public int nextFree(int from) {
        return search.firstRun(from, 1);
    }

    /** The first frame from {@code from} on that is not free; there may be none of that number. */
    public int endOfHole(int from) {
        return search.endOfRun(from);
    }

    public boolean contains(int frame) {
        return (bitmap.getVolatile(wordOf(frame)) & (1L << frame)) != 0;
    }

    /** For a quiet set only. */
    public void checkInvariants() {
        if (!tree.areAllRight()) {
            throw new IllegalStateException("broken invariant: the tree of free runs does not match their bitmap");
        }
    }

    private int first(int from, int length, boolean aligned) {
        return aligned ? search.firstBlock(from, length) : search.firstRun(from, length);
    }

    private int next(int length, boolean aligned) {
        int start = first(rover.getOpaque(), length, aligned);
        start = start != NONE ? start : first(0, length, aligned);
        if (start != NONE) {
            rover.setOpaque(start + length);
        }
        return start;
    }

    private int byHoleSize(int length, boolean aligned, boolean smallest) {
        int ideal = smallest ? length : longestHole();
        int chosen = NONE;
        int chosenSize = 0;
        int hole = search.firstRun(0, length);
        while (hole != NONE) {
            int end = endOfHole(hole);
            int size = end - hole;
            int start = aligned ? (hole + length - 1) & -length : hole;
            if (length <= end - start && (chosen == NONE || (smallest ? size < chosenSize : size > chosenSize))) {
                chosen = start;
                chosenSize = size;
            }
            hole = chosenSize == ideal || end >= frames ? NONE : search.firstRun(end + 1, length);
        }
        return chosen;
    }

    private boolean tryClear(int word, long mask) {
        while (true) {
            long bits = bitmap.getVolatile(word);
            if ((bits & mask) != mask) {
                return false;
            }
            if (bitmap.compareAndSet(word, bits, bits & ~mask)) {
                return true;
            }
        }
    }

    private static int wordOf(int frame) {
        return frame / Long.SIZE;
    }
}
