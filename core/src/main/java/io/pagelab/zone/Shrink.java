package io.pagelab.zone;

import io.pagelab.design.ReclaimParts;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PageBusyException;
import io.pagelab.error.StoreException;
import io.pagelab.evict.Scan;
import io.pagelab.folio.Isolation;
import io.pagelab.frame.FrameWords;
import io.pagelab.frame.Frames;
import io.pagelab.frame.Sections;
import io.pagelab.memory.Patience;
import io.pagelab.store.Failures;
import io.pagelab.worker.Worker;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One shrink, on the thread that asked for it. Each round chooses the highest sections in which no page stays pinned,
 * makes {@link Room} for their pages, and isolates them (ShrinkStress). A round that finds too few disturbs no page.
 * Unless {@link #run} returns, closing gives back all that it took.
 */
final class Shrink implements AutoCloseable {
    /** How long a frame may stay busy before its section is passed over. It doubles while rounds get nowhere. */
    private static final long FIRST_GRACE_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

    private static final long LONGEST_GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** Faults may take the room that was made, and leave a page to its failing store. They seldom do so thrice. */
    private static final int MAX_FAILED_WRITES = 3;

    private final Zones zones;
    private final ReclaimParts pool;
    private final FrameWords words;
    private final int target;
    private final Duration limit;
    private final Worker worker;
    private final Scan scan;
    private final Room room;
    private final List<Range> taken = new ArrayList<>();
    private long graceNanos = FIRST_GRACE_NANOS;
    private long progressedAt = System.nanoTime();
    private int failedWrites;

    Shrink(Zones zones, ReclaimParts pool, int target, Duration limit) {
        this.zones = zones;
        this.pool = pool;
        this.words = pool.eviction().frames().words();
        this.target = target;
        this.limit = limit;
        this.worker = pool.workers().open();
        this.scan = pool.evictors().newScan(worker);
        this.room = new Room(zones, pool, scan, this::excess);
    }

    void run() {
        while (pool.eviction().frames().managed() > target) {
            List<Range> ranges = choose();
            room.makeFor(ranges);
            int before = taken.size();
            ranges.forEach(this::take);
            if (taken.size() == before) {
                requireTimeLeft();
                graceNanos = Math.min(2 * graceNanos, LONGEST_GRACE_NANOS);
            }
        }
        taken.clear();
    }

    @Override
    public void close() {
        pool.workers().retire(worker);
        taken.reversed().forEach(Range::online);
    }

    private int excess(Zone zone) {
        return zone.bank().managed() - zones.layout().framesOf(zone.part(), target);
    }

    /** Enough for every zone, or else nothing. */
    private List<Range> choose() {
        List<Range> ranges = new ArrayList<>();
        return zones.all().stream().allMatch(zone -> choose(zone, ranges)) ? ranges : List.of();
    }

    private boolean choose(Zone zone, List<Range> chosen) {
        Sections sections = zone.bank().sections();
        int missing = excess(zone);
        int pinnedByOthers = 0;
        for (int section = sections.count() - 1; section >= 0 && missing > 0; section--) {
            int managed = sections.managedIn(section);
            var range = new Range(zone, section, Math.max(0, managed - missing), managed);
            int stuck = firstStuck(range);
            if (stuck == Frames.NONE && managed > 0) {
                chosen.add(range);
                missing -= range.length();
            } else if (stuck != Frames.NONE && !pool.workers().currentThreadBlocks(stuck, true)) {
                pinnedByOthers += managed;
                requireTimeLeft();
            }
        }
        if (missing > pinnedByOthers) {
            throw busy("this thread has pinned pages in too many sections; close those pins first");
        }
        return missing == 0;
    }

    /** A folio that reaches into the range is held by its head, which lies before it. */
    private int firstStuck(Range range) {
        if (range.length() == 0) {
            return Frames.NONE;
        }
        int start = range.zone().bank().freeList().folios().headOf(range.first());
        for (int frame = start; frame < range.first() + range.length(); frame++) {
            if (isHeld(frame) && !awaitIdle(frame)) {
                return frame;
            }
        }
        return Frames.NONE;
    }

    /** New pins hold back as for a writer, or overlapping ones could keep a hot page for good. */
    private boolean awaitIdle(int frame) {
        var patience = new Patience(graceNanos);
        long version = FrameWords.version(words.get(frame));
        try {
            while (isHeld(frame) && FrameWords.version(words.get(frame)) == version) {
                words.markWanted(frame);
                if (!patience.pause()) {
                    return false;
                }
            }
            return true;
        } finally {
            words.clearWanted(frame);
        }
    }

    private boolean isHeld(int frame) {
        long word = words.get(frame);
        return FrameWords.isBusy(word) && !FrameWords.isFree(word);
    }

    private void take(Range range) {
        room.topUp(range);
        Scan inZone = scan.in(range.zone().bank());
        var parts = new Isolation.Parts(words, pool.workers(), pool.evictors().mover());
        try (var isolation = new Isolation(parts, inZone, range.first(), range.length())) {
            if (complete(isolation, inZone)) {
                isolation.keep();
                range.offline();
                taken.add(range);
                progressedAt = System.nanoTime();
            }
        }
    }

    private boolean complete(Isolation isolation, Scan inZone) {
        var patience = new Patience(graceNanos);
        while (true) {
            int missing = isolation.missing();
            pool.eviction().spaces().requireOpen();
            inZone.forgetLastSearch();
            if (isolation.advance(0)) {
                return true;
            }
            countFailure(inZone.failure());
            if (isolation.missing() < missing) {
                patience.reset();
            } else if (!patience.giveWay()) {
                return false;
            } else if (isolation.obstacle() != Frames.NONE) {
                awaitIdle(isolation.obstacle());
            }
        }
    }

    private void countFailure(@Nullable StoreException failure) {
        if (failure != null && ++failedWrites == MAX_FAILED_WRITES) {
            throw Failures.isFull(failure)
                    ? new OutOfFramesException(cannotShrink() + failure.getMessage(), failure)
                    : failure;
        }
    }

    private void requireTimeLeft() {
        pool.eviction().spaces().requireOpen();
        if (System.nanoTime() - progressedAt >= limit.toNanos()) {
            throw busy("for " + limit.toMillis() + " ms, too many sections had a page that was pinned, in use or"
                    + " protected by the minimum time to live");
        }
    }

    private PageBusyException busy(String cause) {
        return new PageBusyException(cannotShrink() + cause);
    }

    private String cannotShrink() {
        return "cannot shrink the pool to " + target + " frames: ";
    }
}
