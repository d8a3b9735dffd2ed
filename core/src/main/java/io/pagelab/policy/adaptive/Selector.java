package io.pagelab.policy.adaptive;

import static io.pagelab.policy.adaptive.Mark.COLD;
import static io.pagelab.policy.adaptive.Mark.DEMOTED;
import static io.pagelab.policy.adaptive.Mark.HOT;
import static io.pagelab.policy.adaptive.Mark.NEAR;
import static io.pagelab.policy.adaptive.Mark.NO_QUEUE;
import static io.pagelab.policy.adaptive.Mark.TIMED;
import static io.pagelab.policy.adaptive.Mark.WINDOW;

import io.pagelab.evict.PolicyView;
import java.util.function.ObjLongConsumer;

/**
 * Moves pages between the queues, and picks victims. For the owner of the queues. Each look at a page that neither
 * leaves the window nor ends a search takes an accessed bit, so the work is paid for by faults and hits.
 */
final class Selector {
    static final int NO_VICTIM = -1;

    /** If this many hot pages in a row are in use, the search for an idle one gives up. */
    private static final int MAX_HOT_VISITS = 16;

    /** An age that makes any idle hot page old enough. */
    private static final long ANY_AGE = -1;

    private final PolicyView host;
    private final Queues queues;

    /** Time passes with each eviction of a page that was not hot. */
    private final Ticker time;

    private final Ticker demotions;
    private ColdShare share;
    private int lastColdVictim;
    private boolean filling = true;

    Selector(PolicyView host, Queues queues) {
        this.host = host;
        this.queues = queues;
        this.share = new ColdShare(host.managed());
        this.time = new Ticker(host.frames());
        this.demotions = new Ticker(host.frames());
    }

    /** The mark of a page that has just been loaded. Until the first search, pages are hot for as long as they fit. */
    int arrivalMark(int shadow) {
        followSize();
        if (filling && hasHotRoom()) {
            return hotMark();
        }
        if (Mark.has(shadow, DEMOTED) && demotions.age(shadow) < share.margin()) {
            share.hotWasShort();
        }
        boolean near = Mark.has(shadow, TIMED) && time.age(shadow) - time.age(lastColdVictim) < share.margin();
        return Mark.of(WINDOW, near ? shadow | NEAR : shadow);
    }

    int hotMark() {
        return Mark.of(HOT, TIMED | time.stamp());
    }

    /**
     * Looks at the first cold page. Returns its frame, now in no queue, or {@link #NO_VICTIM} if it was in use.
     *
     * @param spareHot whether to demote a page only if there is no other
     */
    int step(boolean spareHot) {
        followSize();
        filling = false;
        while (queues.size(WINDOW) > share.windowTarget()) {
            leaveWindow();
        }
        if (queues.size(COLD) == 0 && queues.size(WINDOW) > 0 && (spareHot || queues.size(HOT) == 0)) {
            leaveWindow();
        }
        boolean coldIsShort = queues.size(WINDOW) + queues.size(COLD) < share.target();
        if ((queues.size(COLD) == 0 || (coldIsShort && !spareHot)) && findIdleHotPage(ANY_AGE)) {
            demote();
        }
        return queues.size(COLD) == 0 ? NO_VICTIM : visitCold();
    }

    /** Any thread may call this; the figures are those of the last search, or nearly. */
    void report(ObjLongConsumer<String> counters) {
        counters.accept("hotPages", queues.size(HOT));
        counters.accept("coldTarget", share.target());
    }

    /** What was learnt at another size is no guide, and new frames fill as those of a new pool do. */
    private void followSize() {
        int frames = host.managed();
        if (frames != share.frames()) {
            filling = frames > share.frames();
            share = new ColdShare(frames);
        }
    }

    private void leaveWindow() {
        int frame = queues.first(WINDOW);
        int mark = queues.mark(frame);
        host.clearReferenced(frame);
        boolean won = Mark.has(mark, TIMED) && findIdleHotPage(time.age(mark));
        if (Mark.has(mark, NEAR)) {
            // If it lost, it may be part of a loop just over the pool's size, which no cold queue can hold.
            if (won) {
                share.coldWasShort();
            }
        } else if (Mark.has(mark, TIMED) && !won) {
            share.hotWasBusy(time.age(mark));
        }
        if (Mark.has(mark, TIMED | DEMOTED) && hasHotRoom()) {
            queues.putLast(frame, hotMark());
        } else {
            settleDuel(frame, won);
        }
    }

    private int visitCold() {
        int frame = queues.first(COLD);
        int mark = queues.mark(frame);
        if (!host.clearReferenced(frame)) {
            if (Mark.has(mark, TIMED)) {
                lastColdVictim = mark;
                time.tick();
            }
            share.countVictim(host.frames() - queues.size(NO_QUEUE));
            queues.remove(frame);
            return frame;
        }
        if (Mark.has(mark, DEMOTED) || hasHotRoom()) {
            queues.putLast(frame, hotMark());
        } else {
            settleDuel(frame, findIdleHotPage(time.age(mark)));
        }
        return NO_VICTIM;
    }

    private void settleDuel(int challenger, boolean won) {
        if (won) {
            demote();
        }
        queues.putLast(challenger, won ? hotMark() : Mark.of(COLD, TIMED | time.stamp()));
    }

    /** Turns the hot queue like a clock, and returns whether its first page has been idle for more than {@code age}. */
    private boolean findIdleHotPage(long age) {
        for (int visit = 0; visit < MAX_HOT_VISITS && queues.size(HOT) > 0; visit++) {
            int frame = queues.first(HOT);
            if (time.age(queues.mark(frame)) <= age) {
                return false; // Those behind it were checked later still.
            }
            if (!host.clearReferenced(frame)) {
                return true;
            }
            queues.putLast(frame, hotMark());
        }
        return false;
    }

    /** The first hot page has had its lap, so it is the next to leave. */
    private void demote() {
        demotions.tick();
        queues.putFirst(queues.first(HOT), Mark.of(COLD, DEMOTED | demotions.stamp()));
    }

    private boolean hasHotRoom() {
        return queues.size(HOT) < share.hotTarget();
    }
}
