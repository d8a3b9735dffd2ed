package io.pagelab.policy.adaptive;

import io.pagelab.evict.PolicyView;
import io.pagelab.memory.IntColumn;
import io.pagelab.spi.Policy;
import io.pagelab.spi.PolicyHost;
import io.pagelab.spi.ReclaimPass;
import java.util.function.ObjLongConsumer;

/**
 * Keeps the pages with the shortest reuse distance, as LIRS does, from accessed bits and shadows alone.
 *
 * <pre>
 *                      wins a duel
 *                  ┌────────────────▶ HOT ──┐ idle for a lap
 *                  │                   ▲    │
 *  fault ──▶ WINDOW    used, and wins  │    ▼
 *                  └────────────────▶ COLD ───▶ evicted, with the time of its last use
 * </pre>
 *
 * The window forgets the burst of uses that follows a fault, which says nothing about reuse. A page that is reused,
 * while cold or by a refault, duels with the page that has gone longest unchecked among the hot. It wins if that page
 * has been idle since before the challenger's previous use. A scan never challenges, and a loop never wins against its
 * own hot part, so neither flushes the pool. Where recency is all that matters, {@link ColdShare} grows the cold queue
 * until the policy is close to a clock.
 *
 * <p>{@link Selector} makes these moves for one thread at a time, the owner of the {@link Queues}. Faults only leave it
 * a note, and evictions run after it has let go. A note that races with the reuse of its frame can misplace one page,
 * and do nothing else.
 */
public final class Adaptive implements Policy {
    /** The most steps for which a thread keeps the queues, and the fewest that a pass may take. */
    private static final int STEPS_PER_TURN = 64;

    /** In place of a shadow: the page is pinned, or its store refused it. */
    private static final int REFUSED = -1;

    private final PolicyHost host;

    /**
     * Written before a frame is submitted, and so seen by the owner that files it (OwnedListsStress). A frame that was
     * still waiting to be filed may go by its earlier note.
     */
    private final IntColumn notes;

    private final Queues queues;
    private final Selector selector;

    public Adaptive(PolicyView host) {
        this.host = host;
        this.notes = new IntColumn(host::allocate, host.frames());
        this.queues = new Queues(host, this::file);
        this.selector = new Selector(host, queues);
    }

    @Override
    public boolean admit(int frame, int shadow) {
        submit(frame, shadow);
        return false;
    }

    @Override
    public int evicted(int frame) {
        return Mark.shadow(queues.mark(frame));
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        int[] victims = pass.scratch();
        int budget = Math.max(pass.budget(), STEPS_PER_TURN);
        boolean refused = false;
        while (budget > 0 && pass.wanted() > 0) {
            if (!queues.tryOwn()) {
                return false;
            }
            int count = 0;
            try {
                int most = Math.min(victims.length, pass.wanted());
                for (int step = 0; step < STEPS_PER_TURN && count < most; step++, budget--) {
                    // After a refusal the cold pages get a turn, in case none of the hot ones can leave.
                    int victim = selector.step(refused);
                    if (victim != Selector.NO_VICTIM) {
                        victims[count++] = victim;
                    }
                }
            } finally {
                queues.disown();
            }
            refused = !evictAll(victims, count, pass);
        }
        return true;
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        selector.report(counters);
    }

    /** Returns whether they all left. */
    private boolean evictAll(int[] victims, int count, ReclaimPass pass) {
        boolean all = true;
        int done = 0;
        try {
            for (; done < count; done++) {
                // A frame that was unmapped or swept since it was filed just drops out; its next admit brings it back.
                if (!pass.evict(victims[done]) && !host.isFree(victims[done])) {
                    submit(victims[done], REFUSED);
                    all = false;
                }
            }
        } finally {
            for (; done < count; done++) {
                submit(victims[done], NO_SHADOW);
            }
        }
        return all;
    }

    private void submit(int frame, int note) {
        notes.setOpaque(frame, note);
        queues.submit(frame);
    }

    private int file(int frame) {
        int note = notes.getOpaque(frame);
        // A page that cannot leave counts as hot, or enough of them would fill the cold queue and shield all the rest.
        return note == REFUSED ? selector.hotMark() : selector.arrivalMark(note);
    }
}
