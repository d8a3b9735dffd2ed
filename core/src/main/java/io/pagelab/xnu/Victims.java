package io.pagelab.xnu;

import io.pagelab.evict.BatchCollector;
import io.pagelab.evict.PolicyView;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.space.Volatility;
import io.pagelab.worker.Gather;
import java.util.function.IntPredicate;

/**
 * Pages that one daemon has taken off the queues, to evict once it has let the queues go. The frames collect in the
 * daemon's own batch, and reach the free list together. One thread at a time may use an instance.
 */
final class Victims {
    private final XnuPolicy policy;
    private final PolicyView view;
    private final Scan scan;
    private final BatchCollector collector;
    private final Progress progress;
    private final Waiters waiters;
    private final boolean leavesCleaned;
    private final IntPredicate worthless = this::isWorthless;
    private final int[] frames;
    private final long[] versions;
    private int count;
    private int frameCount;

    /** With {@code leavesCleaned}, a dirty page is written back and goes on the cleaned queue instead of leaving. */
    Victims(ScanParts parts, int capacity, boolean leavesCleaned) {
        this.policy = parts.policy();
        this.view = policy.view;
        this.scan = parts.pool().newScan();
        this.collector = parts.pool().collector();
        this.progress = parts.progress();
        this.waiters = parts.waiters();
        this.leavesCleaned = leavesCleaned;
        this.frames = new int[capacity];
        this.versions = new long[capacity];
    }

    /** Whether nobody will read the region's pages again, so that they need no cleaning. */
    static boolean isWorthless(Mapping mapping) {
        return mapping.volatility() == Volatility.EMPTY || mapping.isDiscarded();
    }

    int size() {
        return count;
    }

    /** How many frames they take up, which is more than {@link #size} if any is a folio. */
    int frameCount() {
        return frameCount;
    }

    boolean isFull() {
        return count == frames.length;
    }

    /** For the owner of the queues. */
    void take(int frame) {
        policy.queues.remove(frame);
        frameCount += view.bank().freeList().length(frame);
        frames[count] = frame;
        versions[count++] = view.version(frame);
    }

    /** Every page leaves or goes back to the queues, even if this throws. */
    void evictAll() {
        int total = count;
        count = 0;
        frameCount = 0;
        int done = 0;
        int freed = 0;
        Gather gather = scan.worker().gather();
        gather.begin();
        try {
            for (; done < total; done++) {
                if (evict(frames[done], versions[done])) {
                    freed++;
                    progress.freedOne();
                    if (waiters.count() > 0) {
                        gather.flush();
                        scan.batch().drain(); // The next write may be slow.
                    }
                } else {
                    policy.queues.submit(frames[done]);
                }
            }
        } finally {
            policy.queues.submitAll(frames, done, total);
            gather.end();
            scan.batch().drain();
        }
        collector.evicted(freed);
    }

    private boolean evict(int frame, long version) {
        if (isWorthless(frame) && scan.discard(frame, worthless)) {
            policy.tally.count(Event.DISCARDED_PAGES);
            return true;
        }
        if (view.version(frame) != version || view.isReferenced(frame)) {
            policy.tally.count(Event.RESCUED_PAGES);
            return false;
        }
        if (view.isDirty(frame) && progress.isRefused()) {
            return false;
        }
        if (leavesCleaned && scan.writeBack(frame)) {
            policy.labels.markCleaned(frame);
            return false;
        }
        boolean evicted = scan.evictChosen(frame);
        if (!evicted && (scan.failure() != null || scan.protection() != Scan.Protection.NOTHING)) {
            progress.refusedOne();
        }
        return evicted;
    }

    /**
     * Asked again under the frame's lock. An owner who takes the region back changes its state before it writes, and
     * writes under that lock, so its new bytes are never thrown away.
     */
    private boolean isWorthless(int frame) {
        Mapping mapping = view.mapping(frame);
        return mapping != null && isWorthless(mapping);
    }
}
