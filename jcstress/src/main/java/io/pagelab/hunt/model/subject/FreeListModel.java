package io.pagelab.hunt.model.subject;

import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.FreeList;
import io.pagelab.stress.suite.HeapMemory;
import java.util.List;
import java.util.stream.Stream;
import org.jetbrains.lincheck.datastructures.Operation;

/**
 * The global list, its tagged stack and a batch for each thread. It is not linearizable, since a take may miss frames that
 * are on their way, so the ledger judges it.
 */
@Model(
        name = "free-list",
        promise = "Every frame has exactly one owner, and the reserve is kept",
        shape = "6 frames, a reserve of 1, batches of 2 that spill at 3",
        races = {
            "pop | pop pop push | pop", // ABA: the top comes back while a pop sleeps.
            "take; take | steal(0) | steal(0) pop", // Two thieves and the owner want one batch.
            "take; give take | steal(0) take | pop push", // A batch is stolen while it is filled.
            "pop pop pop give give; give | pop push | take", // A batch spills while others push and refill.
            "pop pop pop; pop | take | take" // Two frames are left above the reserve.
        })
public final class FreeListModel extends Subject {
    private static final int FRAMES = 6;
    private static final int RESERVE = 1;

    private final FreeList list = new FreeList(new HeapMemory(), 0, FRAMES);
    private final List<FrameBatch> batches = Stream.generate(() -> new FrameBatch(list, new FrameBatch.Sizes(2, 3)))
            .limit(THREADS)
            .toList();
    private final Ledger ledger = new Ledger("frame", FRAMES);

    /** From the global list. */
    @Operation
    public int pop(@Caller int thread) {
        return ledger.took(thread, list.take(RESERVE));
    }

    @Operation
    public int push(@Caller int thread) {
        int frame = ledger.giveUp(thread);
        if (frame != NONE) {
            list.give(frame);
        }
        return frame;
    }

    /** Through the thread's batch. */
    @Operation
    public int take(@Caller int thread) {
        FrameBatch batch = batches.get(thread);
        int frame = batch.take();
        return ledger.took(thread, frame != NONE ? frame : batch.refill(RESERVE));
    }

    @Operation
    public int give(@Caller int thread) {
        int frame = ledger.giveUp(thread);
        if (frame != NONE) {
            batches.get(thread).give(frame);
        }
        return frame;
    }

    @Operation
    public void steal(@Below(THREADS) int victim) {
        batches.get(victim).drain();
    }

    @Override
    String settle() {
        require(list.size() >= RESERVE, "the reserve is down to " + list.size());
        list.forEach(ledger::foundFree);
        batches.forEach(batch -> batch.forEach(ledger::foundFree));
        return ledger.balance(
                list.size() + batches.stream().mapToInt(FrameBatch::size).sum());
    }
}
