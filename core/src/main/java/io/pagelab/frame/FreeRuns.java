package io.pagelab.frame;

import io.pagelab.fit.Fit;
import io.pagelab.fit.Runs;
import io.pagelab.memory.Memory;
import java.util.function.IntConsumer;

/**
 * The free frames of a bank that lie beneath its {@link FreeList}'s stack, where neighbours can be found. They count as
 * free, and single pages break frames off them once the stack is empty. Frames go by the pool's numbers, and are aligned
 * by the bank's. Lock-free; any thread may call any method.
 */
public final class FreeRuns {
    /** A search is repeated this often if others take what it found. */
    private static final int TRIES = 8;

    /** How many frames are on their way from the stack at a time, and so hidden from faults. */
    private static final int GATHERED_AT_ONCE = 512;

    private final FreeList list;
    private final FreeCount count;
    private final int first;
    private final Runs runs;

    FreeRuns(Memory memory, FreeList list, FreeCount count, int first, int frames) {
        this.list = list;
        this.count = count;
        this.first = first;
        this.runs = new Runs(memory, frames);
    }

    /**
     * The first of {@code length} frames that the caller then owns. It is {@link Frames#NONE} if no aligned run is free,
     * or fewer than {@code floor} frames would be left.
     */
    public int takeAligned(Fit fit, int length, int floor) {
        for (int tries = 0; tries < TRIES && count.total() - length >= floor; tries++) {
            int start = runs.find(fit, length, true);
            if (start == Runs.NONE) {
                break;
            }
            if (tryTake(start, length, floor)) {
                return first + start;
            }
        }
        return Frames.NONE;
    }

    /** Takes whichever of the frames from {@code from} up to {@code to} are here, and tells {@code taken} of each. */
    public void takeBetween(int from, int to, IntConsumer taken) {
        int end = to - first;
        int start = runs.nextFree(from - first);
        while (start != Runs.NONE && start < end) {
            int length = Math.clamp(runs.endOfHole(start) - start, 1, end - start);
            if (tryTake(start, length, 0)) {
                for (int index = start; index < start + length; index++) {
                    taken.accept(first + index);
                }
            }
            start = runs.nextFree(start + length);
        }
    }

    /** Adds frames that the caller owns and that are marked free. */
    public void give(int start, int length) {
        runs.add(start - first, length);
        count.addInRuns(length);
    }

    /** Moves the frames of the stack here, so that they join their neighbours. Returns whether there were any. */
    public boolean gather() {
        int stacked = count.stacked();
        for (int left = stacked; left > 0; left -= GATHERED_AT_ONCE) {
            int chain = count.reserveStacked(Math.min(left, GATHERED_AT_ONCE), 0);
            if (chain > 0) {
                giveChain(list.takeReserved(chain), chain);
            }
        }
        return stacked > 0;
    }

    public boolean contains(int frame) {
        return runs.contains(frame - first);
    }

    /** Moves up to {@code most} frames to the stack, out of the smallest aligned block. Returns whether it moved any. */
    boolean breakOff(int most) {
        for (int tries = 0; tries < TRIES; tries++) {
            int block = runs.smallestBlockLength();
            if (block == 0) {
                break;
            }
            int start = runs.lastBlockOf(block);
            int length = Math.min(block, most);
            if (start != Runs.NONE && tryTake(start + block - length, length, 0)) {
                list.giveNeighbours(first + start + block - length, length);
                return true;
            }
        }
        return false;
    }

    /** Audits the tree, and visits every frame. For a quiet bank only. */
    void forEach(IntConsumer visitor) {
        runs.checkInvariants();
        for (int frame = runs.nextFree(0); frame != Runs.NONE; frame = runs.nextFree(frame + 1)) {
            visitor.accept(first + frame);
        }
    }

    private boolean tryTake(int start, int length, int floor) {
        if (!count.tryReserveInRuns(length, floor)) {
            return false;
        }
        boolean taken = runs.tryRemove(start, length);
        if (!taken) {
            count.addInRuns(length);
        }
        return taken;
    }

    /** Neighbours in the chain go together, as all of a new bank's do. */
    private void giveChain(int head, int frames) {
        int start = head;
        int length = 0;
        for (int left = frames; left > 0; left--) {
            int next = list.links().next(start + length); // Before the frame is another thread's.
            length++;
            if (left == 1 || next != start + length) {
                give(start, length);
                start = next;
                length = 0;
            }
        }
    }
}
