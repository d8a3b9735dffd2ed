package io.pagelab.xnu;

import static io.pagelab.xnu.PageQueue.AGED;
import static io.pagelab.xnu.PageQueue.ANONYMOUS;
import static io.pagelab.xnu.PageQueue.BACKGROUND;
import static io.pagelab.xnu.PageQueue.CLEANED;
import static io.pagelab.xnu.PageQueue.DONATED;
import static io.pagelab.xnu.PageQueue.INACTIVE;

import io.pagelab.frame.Frames;

/** Phase 4: which page is next. For the owner of the queues. */
final class Chooser {
    /** What the caller knows that the queues do not. */
    enum Bias {
        NONE,
        FILE,
        ANONYMOUS,
        /** Keep to the ratio, because the overrides may be insisting on pages that cannot leave. */
        EVEN
    }

    private final PageQueues queues;
    private final Balancer balancer;
    private final PagingProbe probe;
    private final QueueTuning tuning;
    private int anonymousInARow;

    Chooser(PageQueues queues, Balancer balancer, PagingProbe probe, QueueTuning tuning) {
        this.queues = queues;
        this.balancer = balancer;
        this.probe = probe;
        this.tuning = tuning;
    }

    long fileFloor(int freeFrames) {
        return tuning.fileFloor(balancer.pageablePages() + freeFrames);
    }

    /** Whether file pages exceed the floor, and enough of them are inactive. */
    boolean hasFilePagesToSpare(long fileFloor) {
        return queues.filePages() > fileFloor && areEnoughFilePagesInactive();
    }

    boolean hasVictim() {
        return queues.inactivePages() + queues.size(AGED) > 0 || volunteer() != Frames.NONE;
    }

    /** Returns a frame that is still on its queue, or {@link Frames#NONE} unless there {@link #hasVictim is one}. */
    int choose(Bias bias, long fileFloor) {
        int frame = bias == Bias.ANONYMOUS ? Frames.NONE : firstOf(CLEANED, AGED);
        if (frame == Frames.NONE) {
            frame = volunteer();
        }
        if (frame == Frames.NONE) {
            frame = inTurn(bias, fileFloor);
        }
        if (frame == Frames.NONE) {
            frame = firstOf(CLEANED, AGED);
        }
        if (frame != Frames.NONE) {
            probe.chosen(frame);
        }
        return frame;
    }

    private int volunteer() {
        return balancer.hasExcessBackground() ? firstOf(DONATED, BACKGROUND) : queues.oldest(DONATED);
    }

    private int inTurn(Bias bias, long fileFloor) {
        boolean anonymous = switch (bias) {
            case FILE -> false;
            case ANONYMOUS -> true;
            case EVEN -> isAnonymousTurn();
            case NONE -> isAnonymousTurn() || queues.filePages() < fileFloor || !areEnoughFilePagesInactive();
        };
        int frame = anonymous ? firstOf(ANONYMOUS, INACTIVE) : firstOf(INACTIVE, ANONYMOUS);
        if (frame != Frames.NONE && queues.isFile(frame)) {
            anonymousInARow = 0;
        } else if (frame != Frames.NONE && anonymousInARow < tuning.anonPerFile) {
            anonymousInARow++;
        }
        return frame;
    }

    private boolean isAnonymousTurn() {
        return anonymousInARow < tuning.anonPerFile && queues.size(ANONYMOUS) > balancer.anonymousMinimum();
    }

    private boolean areEnoughFilePagesInactive() {
        int inactive = queues.size(INACTIVE) + queues.size(CLEANED) + queues.speculativePages();
        return inactive * 100.0 >= tuning.fileInactivePercent * queues.filePages();
    }

    private int firstOf(PageQueue preferred, PageQueue otherwise) {
        return queues.oldest(queues.size(preferred) > 0 ? preferred : otherwise);
    }
}
