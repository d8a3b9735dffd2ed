package io.pagelab.xnu;

import static io.pagelab.xnu.PageQueue.ACTIVE;
import static io.pagelab.xnu.PageQueue.AGED;
import static io.pagelab.xnu.PageQueue.BACKGROUND;
import static io.pagelab.xnu.PageQueue.DONATED;
import static io.pagelab.xnu.PageQueue.SECLUDED;
import static io.pagelab.xnu.PageQueue.SPECULATIVE;
import static io.pagelab.xnu.PageQueue.THROTTLED;
import static io.pagelab.xnu.QueueTuning.share;

import io.pagelab.evict.PolicyView;
import io.pagelab.frame.Frames;

/** Keeps the queues at their targets, which follow the queues' sizes. For the owner of the queues. */
final class Balancer {
    /** XNU also balances as it activates pages. Were it left to the scan's one for one, no inactive queue would grow. */
    private static final int DEACTIVATIONS_PER_ARRIVAL = 3;

    private final PolicyView view;
    private final PageQueues queues;
    private final Labels labels;
    private final QueueTuning tuning;
    private final Tally tally;

    Balancer(PolicyView view, PageQueues queues, Labels labels, QueueTuning tuning, Tally tally) {
        this.view = view;
        this.queues = queues;
        this.labels = labels;
        this.tuning = tuning;
        this.tally = tally;
    }

    /** Active, inactive and speculative. */
    int pageablePages() {
        return queues.size(ACTIVE) + queues.inactivePages() + queues.speculativePages();
    }

    int inactiveTarget() {
        return share(tuning.inactivePercent, pageablePages());
    }

    int anonymousMinimum() {
        return share(tuning.anonymousPercent, inactiveTarget());
    }

    int speculativeTarget() {
        return share(tuning.speculativePercent, queues.size(ACTIVE) + queues.inactivePages());
    }

    boolean hasExcessBackground() {
        return queues.backgroundPages() > share(tuning.backgroundPercent, view.managed());
    }

    /** Makes up for the pages that came in since the last call. */
    void catchUp() {
        for (long due = (long) DEACTIVATIONS_PER_ARRIVAL * queues.takeArrivals(); due > 0 && isShort(); due--) {
            deactivateOldest();
        }
    }

    /** Makes up for the one page that the caller is about to take. */
    void balance() {
        while (queues.size(SECLUDED) > share(tuning.secludedPercent, view.managed())) {
            queues.moveTo(ACTIVE, queues.oldest(SECLUDED));
        }
        if (queues.size(THROTTLED) > 0 && view.canSwap()) {
            queues.moveTo(ACTIVE, queues.oldest(THROTTLED));
        }
        if (isShort()) {
            deactivateOldest();
        }
        if (queues.size(BACKGROUND) > 0 && !hasExcessBackground()) {
            queues.moveToInactive(queues.oldest(BACKGROUND));
        }
    }

    /** Ages the oldest speculative bin, if it is due and the last one is used up. */
    boolean ageBin(long now) {
        int first = queues.oldest(SPECULATIVE);
        if (first == Frames.NONE || queues.size(AGED) > 0) {
            return false;
        }
        if (queues.speculativePages() <= speculativeTarget() && labels.binsSince(first, now) < tuning.speculativeBins) {
            return false;
        }
        int frame = first;
        do {
            queues.moveTo(AGED, frame);
            frame = queues.oldest(SPECULATIVE);
        } while (frame != Frames.NONE && labels.shareBin(frame, first));
        tally.count(Event.BINS_AGED);
        return true;
    }

    private boolean isShort() {
        int inactive = queues.inactivePages();
        return queues.size(ACTIVE) > 0 && (inactive == 0 || inactive + queues.speculativePages() < inactiveTarget());
    }

    private void deactivateOldest() {
        int frame = queues.oldest(ACTIVE);
        view.clearReferenced(frame);
        PageQueue advised = queues.advisedQueue(view.mapping(frame));
        if (advised == DONATED || advised == BACKGROUND) {
            queues.moveTo(advised, frame);
        } else {
            queues.moveToInactive(frame);
        }
        tally.count(Event.DEACTIVATIONS);
    }
}
