package io.pagelab.edm;

import io.pagelab.frame.Frames;
import io.pagelab.policy.OwnedLists;
import io.pagelab.spi.PolicyHost;

/**
 * Frames in the order in which their pages arrived, and a cursor that circles them.
 *
 * <pre>
 *   earliest ── behind ──▶ cursor ── ahead ──▶ latest ◀── arrivals
 * </pre>
 *
 * The two stretches are two lists, which trade roles when the cursor passes the latest page. A page that leaves is not
 * unlinked then: its frame moves to the end with its next page, or drops out when the cursor finds it free. So a victim
 * that turns out to stay has kept its place.
 *
 * <p>Any thread may call {@link #append} and {@link #tryOwn}; the rest is for the owner.
 */
final class Ring {
    private final PolicyHost host;
    private final OwnedLists lists;

    /** Which list that is. Plain, because owning the lists orders it (OwnedListsStress). */
    private int ahead;

    Ring(PolicyHost host) {
        this.host = host;
        this.lists = new OwnedLists(host, 2, _ -> ahead);
    }

    void append(int frame) {
        lists.submit(frame);
    }

    boolean tryOwn() {
        return lists.tryOwn();
    }

    void disown() {
        lists.disown();
    }

    /** The frame under the cursor, or {@link Frames#NONE} if the ring is empty. */
    int cursor() {
        int frame = firstAhead();
        if (frame == Frames.NONE) {
            wrap();
            frame = firstAhead();
        }
        return frame;
    }

    /** Moves the cursor past {@code frame}, which is under it. Returns whether it went round to the earliest page. */
    boolean pass(int frame) {
        lists.addWarmest(behind(), frame);
        boolean wraps = firstAhead() == Frames.NONE;
        if (wraps) {
            wrap(); // Now, or a page that arrives before the next visit would come between.
        }
        return wraps;
    }

    private int firstAhead() {
        int frame = lists.coldest(ahead);
        while (frame != Frames.NONE && host.isFree(frame)) {
            lists.remove(frame);
            frame = lists.coldest(ahead);
        }
        return frame;
    }

    private void wrap() {
        ahead = behind();
    }

    private int behind() {
        return 1 - ahead;
    }
}
