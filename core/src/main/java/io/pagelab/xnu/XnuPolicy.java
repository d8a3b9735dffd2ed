package io.pagelab.xnu;

import static io.pagelab.xnu.PageQueue.COMPRESSOR;
import static io.pagelab.xnu.PageQueue.EXTERNAL;

import io.pagelab.evict.HeedsUsage;
import io.pagelab.evict.PolicyView;
import io.pagelab.frame.Frames;
import io.pagelab.spi.Policy;
import io.pagelab.spi.ReclaimPass;
import java.util.function.ObjLongConsumer;

/**
 * XNU's page queues for one bank. By itself it offers victims as the scan would choose them, to any reclaimer. The
 * {@link PageoutScan} works on the same parts, and then {@link #reclaim} serves only the faults that it cannot help.
 */
final class XnuPolicy implements Policy, HeedsUsage {
    final PolicyView view;
    final Tally tally = new Tally();
    final Labels labels;
    final PagingProbe probe;
    final PageQueues queues;
    final Balancer balancer;
    final Chooser chooser;

    private final QueueTuning tuning;
    private final Triage triage;

    XnuPolicy(PolicyView view, QueueTuning tuning) {
        this.view = view;
        this.tuning = tuning;
        this.labels = new Labels(view, tuning.binNanos);
        this.probe = new PagingProbe(view::nanoTime);
        this.queues = new PageQueues(view, labels, probe, tuning.takesDonated);
        this.balancer = new Balancer(view, queues, labels, tuning, tally);
        this.chooser = new Chooser(queues, balancer, probe, tuning);
        this.triage = new Triage(view, queues, labels, tuning, tally);
    }

    Triage newTriage() {
        return new Triage(view, queues, labels, tuning, tally);
    }

    @Override
    public boolean admit(int frame, int shadow) {
        labels.admit(frame);
        queues.submit(frame);
        return !isVolunteered(frame);
    }

    @Override
    public int evicted(int frame) {
        labels.clear(frame);
        return NO_SHADOW;
    }

    @Override
    public void unmapped(int frame) {
        labels.clear(frame);
        queues.submit(frame);
    }

    @Override
    public void usageChanged(int frame) {
        if (isVolunteered(frame)) {
            view.clearReferenced(frame);
        }
        queues.submit(frame);
    }

    @Override
    public boolean reclaim(ReclaimPass pass) {
        int[] victims = pass.scratch();
        // A pinned page comes up twice before it is out of the way.
        long budget = pass.priority() == 0 ? 2L * pass.budget() : pass.budget();
        long looks = 0;
        while (looks < budget && pass.wanted() > 0) {
            if (!queues.tryOwn()) {
                return false;
            }
            int count = 0;
            try {
                balancer.catchUp();
                if (looks == 0 && pass.priority() == ReclaimPass.FIRST_PRIORITY) {
                    triage.beginRun();
                }
                // The queues change hands after a few looks, so that nobody takes this thread for stalled.
                long end = Math.min(budget, looks + victims.length);
                for (; looks < end && count < pass.wanted(); looks++) {
                    int frame = next(pass.priority());
                    if (frame == Frames.NONE) {
                        budget = looks;
                        break;
                    }
                    if (!isSpared(frame)) {
                        queues.remove(frame);
                        victims[count++] = frame;
                    }
                }
            } finally {
                queues.disown();
            }
            evict(victims, count, pass);
        }
        return true;
    }

    @Override
    public void report(ObjLongConsumer<String> counters) {
        queues.report(counters);
        tally.report(Event.OF_POLICY, counters);
    }

    /** Such a page skips the active queue, so nothing would clear the use that brought it in. */
    private boolean isVolunteered(int frame) {
        PageQueue queue = queues.advisedQueue(view.mapping(frame));
        return queue == PageQueue.DONATED || queue == PageQueue.BACKGROUND;
    }

    /** Victims that wait for a pageout worker go first, since it may be the one that has stalled. */
    private int next(int priority) {
        int waiting = queues.oldest(queues.size(COMPRESSOR) > 0 ? COMPRESSOR : EXTERNAL);
        if (waiting != Frames.NONE) {
            return waiting;
        }
        balancer.balance();
        if (queues.size(PageQueue.SPECULATIVE) > 0) {
            balancer.ageBin(view.nanoTime());
        }
        long fileFloor =
                view.canSwap() ? chooser.fileFloor(view.bank().freeList().size()) : 0;
        return chooser.choose(priority == 0 ? Chooser.Bias.EVEN : Chooser.Bias.NONE, fileFloor);
    }

    private boolean isSpared(int frame) {
        return triage.dropIfAbsent(frame)
                || triage.requeueIfBusy(frame)
                || triage.reactivateIfUsed(frame)
                || triage.throttleIfHomeless(frame);
    }

    private void evict(int[] victims, int count, ReclaimPass pass) {
        int done = 0;
        try {
            for (; done < count; done++) {
                if (!pass.evict(victims[done])) {
                    queues.submit(victims[done]);
                }
            }
        } finally {
            queues.submitAll(victims, done, count);
        }
    }
}
