package io.pagelab.hunt.model.subject;

import io.pagelab.fit.Fit;
import io.pagelab.fit.Runs;
import io.pagelab.stress.suite.HeapMemory;
import org.jetbrains.lincheck.datastructures.Operation;

/** Free frames on both sides of the border between two words of the bitmap, and the tree that sums them up. */
@Model(
        name = "runs",
        promise = "Every frame has exactly one owner, and the tree of runs ends up matching its bitmap",
        shape = "128 frames, of which 62 to 65 are free; runs of 2",
        races = {
            "remove(0) | remove(1) | remove(2)", // The middle run crosses the border, and overlaps both others.
            "remove(0); add | remove(2) add | fit" // Three threads refresh the root.
        })
public final class RunsModel extends Subject {
    private static final int FIRST = 62;
    private static final int FREE = 4;
    private static final int LENGTH = 2;

    private final Runs runs = new Runs(new HeapMemory(), 2 * Long.SIZE);
    private final Ledger ledger = new Ledger("frame", FREE);

    public RunsModel() {
        runs.add(FIRST, FREE);
    }

    @Operation
    public boolean remove(@Caller int thread, @Below(FREE - LENGTH + 1) int start) {
        return tryRemove(thread, FIRST + start);
    }

    @Operation
    public boolean fit(@Caller int thread) {
        int start = runs.find(Fit.FIRST, LENGTH, false);
        return start != Runs.NONE && tryRemove(thread, start);
    }

    @Operation
    public void add(@Caller int thread) {
        int start = ledger.giveUp(thread);
        if (start != NONE) {
            runs.add(FIRST + start, LENGTH);
        }
    }

    @Override
    String settle() {
        runs.checkInvariants();
        int found = 0;
        for (int frame = runs.nextFree(0); frame != Runs.NONE; frame = runs.nextFree(frame + 1)) {
            ledger.foundFree(frame - FIRST);
            found++;
        }
        return ledger.balance(found);
    }

    private boolean tryRemove(int thread, int start) {
        return ledger.took(thread, runs.tryRemove(start, LENGTH) ? start - FIRST : NONE, LENGTH) != NONE;
    }
}
