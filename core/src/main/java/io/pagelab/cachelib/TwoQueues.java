package io.pagelab.cachelib;

import io.pagelab.evict.PolicyView;
import io.pagelab.frame.Frames;
import io.pagelab.memory.IntColumn;
import io.pagelab.policy.OwnedLists;

/**
 * CacheLib's {@code MM2Q}. A page that is used in the hot or the warm queue goes back to that queue's head.
 *
 * <pre>
 *  new ──▶ HOT ── over 30 % ──▶ COLD ──▶ victim
 *                               │  ▲
 *                          used ▼  │ over 40 %
 *                               WARM
 * </pre>
 *
 * Only the owner of the lists calls {@link #examine}, and ownership orders all of the state here.
 */
final class TwoQueues implements LazyPolicy.Order {
    /** As {@code lruInsertionPointSpec} numbers them. */
    private static final int HOT = 0;

    private static final int WARM = 1;
    private static final int COLD = 2;
    private static final int QUEUES = 3;

    private static final int HOT_PERCENT = 30;
    private static final int WARM_PERCENT = 40;

    /**
     * A warm page is examined after this many victims for each frame, even if its queue is not too long. Otherwise pages
     * that nobody uses any more would keep that queue for good, against a loop that would fit in their place.
     */
    private static final int STALE_TURNOVERS = 4;

    private static final int TIME_SHIFT = 2;
    private static final int QUEUE_MASK = (1 << TIME_SHIFT) - 1;
    private static final int TIME_MASK = -1 >>> TIME_SHIFT;

    private final PolicyView host;
    private final Lot useful;
    private final OwnedLists lists;

    /** For each frame, the count of victims when it joined its queue (31..2), and that queue plus one, or 0 (1..0). */
    private final IntColumn marks;

    private final int[] sizes = new int[QUEUES];
    private int victims;

    TwoQueues(PolicyView host, Lot useful, int insertionPoint) {
        this.host = host;
        this.useful = useful;
        this.marks = new IntColumn(host::allocate, host.frames());
        this.lists = new OwnedLists(host, QUEUES, frame -> assign(frame, insertionPoint));
    }

    @Override
    public OwnedLists lists() {
        return lists;
    }

    @Override
    public int examine(boolean afterRefusal) {
        // After a refusal too, in case only warm pages can leave.
        if (sizes[WARM] > 0 && (afterRefusal || isTooLong(WARM, WARM_PERCENT) || isStale(lists.coldest(WARM)))) {
            age(WARM);
        }
        if (isTooLong(HOT, HOT_PERCENT)) {
            age(HOT);
        }
        boolean balanced = !isTooLong(WARM, WARM_PERCENT) && !isTooLong(HOT, HOT_PERCENT);
        return balanced && sizes[COLD] > 0 ? examineCold() : Frames.NONE;
    }

    private int examineCold() {
        int tail = lists.coldest(COLD);
        if (wasUsed(tail)) {
            lists.addWarmest(assign(tail, WARM), tail);
            return Frames.NONE;
        }
        assign(tail, OwnedLists.NO_LIST);
        lists.remove(tail);
        victims++;
        return tail;
    }

    private void age(int queue) {
        int tail = lists.coldest(queue);
        lists.addWarmest(assign(tail, wasUsed(tail) ? queue : COLD), tail);
    }

    private boolean wasUsed(int frame) {
        return host.clearReferenced(frame) && useful.wins();
    }

    private boolean isStale(int frame) {
        long staleAfter = Math.min((long) STALE_TURNOVERS * host.managed(), TIME_MASK / 2);
        return ((victims - (marks.getOpaque(frame) >>> TIME_SHIFT)) & TIME_MASK) >= staleAfter;
    }

    private boolean isTooLong(int queue, int percent) {
        return sizes[queue] > ((long) sizes[HOT] + sizes[WARM] + sizes[COLD]) * percent / 100;
    }

    /** Keeps the sizes, and returns {@code queue}. */
    private int assign(int frame, int queue) {
        int before = (marks.getOpaque(frame) & QUEUE_MASK) - 1;
        if (before != OwnedLists.NO_LIST) {
            sizes[before]--;
        }
        if (queue != OwnedLists.NO_LIST) {
            sizes[queue]++;
        }
        marks.setOpaque(frame, (victims << TIME_SHIFT) | (queue + 1));
        return queue;
    }
}
