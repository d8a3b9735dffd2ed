package io.pagelab.policy;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import java.lang.foreign.MemorySegment;

/**
 * A clock that looks less often at pages that keep being used. Each time the hand finds a page in use, it leaves it
 * alone for one lap more than the last time. So the hand comes back sooner to pages that were used once, and the hot
 * ones keep their accessed bits, which spares their hits a CAS. A page that is found idle leaves, whatever its past.
 *
 * <pre>
 * one byte per frame
 * 5..3  streak  how many looks in a row have found the page in use
 * 2..0  rest    the laps for which the hand still passes it by
 * </pre>
 *
 * Any thread may call any method. The bytes are hints and unordered: a race can misplace one page by a few laps.
 */
public final class BackoffClock implements Policy {
    /** Also how many laps a page can stay after its last use, besides the two of a plain clock. */
    private static final int LONGEST_REST = 7;

    private static final int STREAK_SHIFT = 3;

    /** Passing a page by touches nothing but its byte, so this many count as one look. */
    private static final int PASSES_PER_LOOK = LONGEST_REST + 1;

    private static final int LAPS_TO_EVICT = 2;

    private final PolicyView view;
    private final Hand hand;
    private final MemorySegment records;

    public BackoffClock(PolicyView view) {
        this.view = view;
        this.hand = new Hand(view);
        this.records = view.allocate(view.frames());
    }

    @Override
    public boolean admit(int frame, int shadow) {
        return false;
    }

    @Override
    public int evicted(int frame) {
        unmapped(frame);
        return NO_SHADOW;
    }

    @Override
    public void unmapped(int frame) {
        records.set(JAVA_BYTE, frame, (byte) 0);
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        int frames = view.end();
        boolean lastPass = pass.priority() == 0; // It ends every rest, so that it finds whatever a plain clock would.
        long effort = Hand.allowance(pass, LAPS_TO_EVICT) * PASSES_PER_LOOK;
        while (effort > 0 && pass.wanted() > 0) {
            // A visit evicts at most one page, so the whole stretch is needed and the hand skips nothing.
            int stretch = (int) Math.min(Math.ceilDiv(effort, PASSES_PER_LOOK), pass.wanted());
            int frame = hand.claim(stretch, frames);
            for (int i = 0; i < stretch; i++) {
                int record = records.get(JAVA_BYTE, frame);
                if ((record & LONGEST_REST) > 0 && !lastPass) {
                    records.set(JAVA_BYTE, frame, (byte) (record - 1));
                    effort--;
                } else {
                    look(frame, record >>> STREAK_SHIFT, pass);
                    effort -= PASSES_PER_LOOK;
                }
                frame = Hand.next(frame, frames);
            }
        }
        return true;
    }

    private void look(int frame, int streak, ReclaimPass pass) {
        if (view.clearReferenced(frame)) {
            records.set(JAVA_BYTE, frame, (byte) (Math.min(streak + 1, LONGEST_REST) << STREAK_SHIFT | streak));
        } else {
            pass.evict(frame);
        }
    }
}
