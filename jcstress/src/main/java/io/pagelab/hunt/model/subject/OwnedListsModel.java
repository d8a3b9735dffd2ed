package io.pagelab.hunt.model.subject;

import io.pagelab.policy.OwnedLists;
import io.pagelab.stress.suite.TinyPool;
import org.jetbrains.lincheck.datastructures.Operation;

/** A policy's list, and the inbox through which threads hand it frames without waiting for its owner. */
@Model(
        name = "owned-lists",
        promise = "A frame that was submitted is on the list once, until an owner takes it off",
        shape = "3 frames, 1 list",
        races = {
            "submit(0) | submit(1) | submit(0)", // A frame is queued at most once.
            "submit(0); take | submit(1) | submit(0)", // Offers during a drain.
            "submit(0) submit(1); take | take | submit(2)" // Two would-be owners.
        })
public final class OwnedListsModel extends Subject {
    private static final int FRAMES = 3;
    private static final int LIST = 0;

    private final OwnedLists lists = new OwnedLists(TinyPool.of(FRAMES).engine().view(), 1, _ -> LIST);
    private final QueueLedger ledger = new QueueLedger();

    @Operation
    public void submit(@Below(FRAMES) int frame) {
        ledger.submitting(frame);
        lists.submit(frame);
    }

    /** It waits to own the list. The pool gives that up after 200 µs, but Lincheck's clock stands still. */
    @Operation(blocking = true)
    public int take() {
        require(lists.tryOwn(), "nobody can own the list");
        int frame = lists.coldest(LIST);
        if (frame != NONE) {
            ledger.taken(frame);
            lists.remove(frame);
        }
        lists.disown();
        return frame;
    }

    @Override
    String settle() {
        int left = 0;
        while (take() != NONE) { // The ledger ends a cycle.
            left++;
        }
        ledger.requireAllTaken();
        return left + " left";
    }

    /** Submissions of a frame that is still queued or listed merge, so one take may answer several. */
    private static final class QueueLedger {
        private final int[] unanswered = new int[FRAMES];
        private final boolean[] owed = new boolean[FRAMES];

        void submitting(int frame) {
            unanswered[frame]++;
            owed[frame] = true;
        }

        void taken(int frame) {
            require(--unanswered[frame] >= 0, "frame " + frame + " was taken more often than it was submitted");
            owed[frame] = false;
        }

        void requireAllTaken() {
            for (int frame = 0; frame < FRAMES; frame++) {
                require(!owed[frame], "frame " + frame + " was submitted, and is on no list");
            }
        }
    }
}
