package io.pagelab.hunt.model.subject;

import io.pagelab.fit.Fit;
import io.pagelab.frame.Folios;
import io.pagelab.frame.FreeList;
import io.pagelab.stress.suite.HeapMemory;
import org.jetbrains.lincheck.datastructures.Operation;

/** Frames that move between a free list's stack and its runs, while threads take them singly and as folios. */
@Model(
        name = "folios",
        promise = "Every frame has exactly one owner, and the reserve is kept",
        shape = "6 frames, a reserve of 1, folios of 2",
        races = {
            "gather | gather | single", // The first use allocates the runs.
            "gather; folio | folio | folio", // The third would break into the reserve.
            "gather folio; give | single | folio give" // Single frames break off a run.
        })
public final class FoliosModel extends Subject {
    private static final int FRAMES = 6;
    private static final int RESERVE = 1;
    private static final int LENGTH = 2;

    private final FreeList list = new FreeList(new HeapMemory(), 0, FRAMES);
    private final Ledger ledger = new Ledger("frame", FRAMES);

    @Operation
    public void gather() {
        list.folios().runs().gather();
    }

    @Operation
    public int single(@Caller int thread) {
        return ledger.took(thread, list.take(RESERVE));
    }

    @Operation
    public int folio(@Caller int thread) {
        Folios folios = list.folios();
        int head = ledger.took(thread, folios.runs().takeAligned(Fit.FIRST, LENGTH, RESERVE), LENGTH);
        if (head != NONE) {
            folios.join(head, LENGTH);
        }
        return head;
    }

    @Operation
    public int give(@Caller int thread) {
        int head = ledger.giveUp(thread);
        if (head != NONE) {
            list.give(head);
        }
        return head;
    }

    @Override
    String settle() {
        require(list.size() >= RESERVE, "the reserve is down to " + list.size());
        list.forEach(ledger::foundFree);
        return ledger.balance(list.size());
    }
}
