package io.pagelab.xnu;

import io.pagelab.evict.PolicyView;

/**
 * The checks of phase 5 that need no reclaimer. Each takes a chosen page, and returns true if it has put the page
 * elsewhere. For the owner of the queues; the scan and direct reclaim count their runs in an instance each.
 */
final class Triage {
    private final PolicyView view;
    private final PageQueues queues;
    private final Labels labels;
    private final QueueTuning tuning;
    private final Tally tally;
    private int reactivationsLeft;
    private int reactivatedInARow;
    private int forced;

    Triage(PolicyView view, PageQueues queues, Labels labels, QueueTuning tuning, Tally tally) {
        this.view = view;
        this.queues = queues;
        this.labels = labels;
        this.tuning = tuning;
        this.tally = tally;
    }

    void beginRun() {
        renewReactivations();
        reactivatedInARow = 0;
        forced = 0;
    }

    void renewReactivations() {
        reactivationsLeft = tuning.reactivationLimit(queues.size(PageQueue.ACTIVE) + queues.inactivePages());
    }

    /** Whether this run has forced out {@code count} more pages since it last said so. */
    boolean hasForced(int count) {
        if (forced < count) {
            return false;
        }
        forced -= count;
        return true;
    }

    /** An eviction that nobody chose here leaves its frame on a queue. The frame's next page brings it back. */
    boolean dropIfAbsent(int frame) {
        if (labels.isPresent(frame)) {
            return false;
        }
        queues.remove(frame);
        return true;
    }

    /** A page that is busy twice is as good as wired. Left inactive, such pages would meet the target by themselves. */
    boolean requeueIfBusy(int frame) {
        if (!view.isBusy(frame)) {
            return false;
        }
        if (!queues.requeueOnce(frame)) {
            queues.moveTo(PageQueue.ACTIVE, frame);
        }
        tally.count(Event.BUSY_PAGES);
        return true;
    }

    /** Past either limit a page is taken although it is in use, unless a real-time thread brought it in. */
    boolean reactivateIfUsed(int frame) {
        boolean used = view.clearReferenced(frame);
        boolean withinLimits = reactivatedInARow < tuning.forceAfter && reactivationsLeft > 0;
        if (used && (withinLimits || labels.isRealTime(frame))) {
            reactivatedInARow += withinLimits ? 1 : 0;
            reactivationsLeft -= withinLimits ? 1 : 0;
            queues.moveTo(PageQueue.ACTIVE, frame);
            tally.count(Event.REACTIVATIONS);
            return true;
        }
        reactivatedInARow = 0;
        if (used) {
            forced++;
            tally.count(Event.FORCED_RECLAIMS);
        }
        return false;
    }

    boolean throttleIfHomeless(int frame) {
        if (queues.isFile(frame) || !view.isDirty(frame) || view.canSwap()) {
            return false;
        }
        queues.moveTo(PageQueue.THROTTLED, frame);
        return true;
    }
}
