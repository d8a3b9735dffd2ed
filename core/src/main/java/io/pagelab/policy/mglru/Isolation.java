package io.pagelab.policy.mglru;

import static io.pagelab.policy.mglru.Label.ANON;
import static io.pagelab.policy.mglru.Label.FILE;

import io.pagelab.evict.PolicyView;
import io.pagelab.frame.Frames;
import io.pagelab.policy.OwnedLists;
import io.pagelab.table.Entry;

/** Chooses a type and a tier limit, and takes victims off the cold end of its oldest list. For the lists' owner. */
final class Isolation {
    private final PolicyView view;
    private final Labels labels;
    private final Generations generations;
    private final Controller controller;
    private final OwnedLists lists;

    private int examined;
    private int isolated;
    private volatile long protectedPages;

    Isolation(PolicyView view, Labels labels, Generations generations, Controller controller) {
        this.view = view;
        this.labels = labels;
        this.generations = generations;
        this.controller = controller;
        this.lists = generations.lists();
    }

    /** Puts at most {@code most} frames in {@code victims}; {@link #isolated} says how many. */
    void isolate(int swappiness, int[] victims, int most) {
        examined = 0;
        isolated = 0;
        int type;
        int tierLimit;
        boolean anonIsOlder = generations.minSeq(ANON) < generations.minSeq(FILE);
        if (swappiness <= 1 || swappiness == Controller.MAX_SWAPPINESS || anonIsOlder) {
            type = swappiness == 0 || (swappiness == 1 && !anonIsOlder) ? FILE : ANON;
            tierLimit = controller.tierLimit(type);
        } else {
            type = controller.cheaperType(swappiness);
            tierLimit = controller.tierLimitAgainstOtherType(type, swappiness);
        }
        scan(type, tierLimit, victims, most);
        if (examined == 0 && swappiness != 0) {
            int other = type == ANON ? FILE : ANON;
            scan(other, controller.tierLimit(other), victims, most);
        }
    }

    /** How many frames the last {@link #isolate} looked at. */
    int examined() {
        return examined;
    }

    int isolated() {
        return isolated;
    }

    /** How many pages were ever spared for their tier. Any thread may ask. */
    long protectedPages() {
        return protectedPages;
    }

    private void scan(int type, int tierLimit, int[] victims, int most) {
        if (!generations.hasEvictable(type)) {
            return;
        }
        long oldest = generations.minSeq(type);
        while (isolated < most && examined < Generations.LARGE_BATCH) {
            int frame = lists.coldest(Label.list(oldest, type));
            if (frame == Frames.NONE) {
                return;
            }
            examined++;
            if (sort(frame, oldest, type, tierLimit)) {
                lists.remove(frame);
                victims[isolated++] = frame;
            }
        }
    }

    /** Returns whether the frame is a victim. If not it is moved, or, having just been relabelled, is left for now. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the owner writes.
    private boolean sort(int frame, long oldest, int type, int tierLimit) {
        int label = labels.get(frame);
        if (label == Label.NONE) {
            lists.remove(frame);
            return false;
        }
        if (Label.list(label) != Label.list(oldest, type)) {
            lists.addWarmest(Label.list(label), frame);
            return false;
        }
        int copies = Long.bitCount(view.takeUses(frame, Entry.COPIES));
        int counted = Label.withRefs(label, Label.refs(label) + copies);
        int tier = Label.tier(Label.refs(counted));
        int reprieved = Label.of(oldest + 1, type, 0);
        if (tier > tierLimit) {
            controller.countEvictedOrProtected(type, tier);
            protectedPages++;
        } else if (type == FILE && view.isDirty(frame) && !Label.isDeferred(label)) {
            reprieved = Label.deferred(reprieved); // Once only: no flusher will clean it meanwhile.
        } else if (!view.isBusy(frame)) {
            return labels.relabel(frame, label, Label.isolated(counted));
        }
        if (labels.relabel(frame, label, reprieved)) {
            lists.addWarmest(Label.list(reprieved), frame);
        }
        return false;
    }
}
