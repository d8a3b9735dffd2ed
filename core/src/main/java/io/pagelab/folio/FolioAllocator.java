package io.pagelab.folio;

import io.pagelab.evict.FolioSource;
import io.pagelab.evict.Scan;
import io.pagelab.fit.Fit;
import io.pagelab.frame.Folios;
import io.pagelab.frame.Frames;
import io.pagelab.memory.Patience;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.worker.Counter;
import java.util.concurrent.TimeUnit;

/**
 * Finds a folio's frames in the cheapest way that works: a free run; a run once all free frames are brought together;
 * a run once the policy has freed as many frames as the folio needs; a range that is cleared by {@link Isolation}.
 */
public final class FolioAllocator implements FolioSource {
    /** Other faults may take what one reclaims. After this many rounds it clears a range, which they cannot. */
    private static final int RECLAIM_ROUNDS = 3;

    private static final int RANGES_TRIED = 2;

    /** How long a range may stay no nearer to being clear. It outlasts a write or a fault, but not a pin. */
    private static final long STANDSTILL_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Isolation.Parts parts;
    private final Fit fit;
    private final RangeChooser chooser;

    public FolioAllocator(Isolation.Parts parts, Fit fit) {
        this.parts = parts;
        this.fit = fit;
        this.chooser = new RangeChooser(parts.words());
    }

    @Override
    public int takeFree(Scan scan, int length, int floor) {
        Folios folios = scan.bank().freeList().folios();
        int head = folios.runs().takeAligned(fit, length, floor);
        if (head == Frames.NONE
                && shortfall(scan, length, floor) <= 0
                && folios.runs().gather()) {
            head = folios.runs().takeAligned(fit, length, floor);
        }
        if (head != Frames.NONE) {
            folios.join(head, length);
        }
        return head;
    }

    @Override
    public int makeRoom(Scan scan, int length, int floor) {
        scan.forgetLastSearch();
        for (int round = 0; ; round++) {
            parts.workers().drainBatches();
            int head = takeFree(scan, length, floor);
            if (head != Frames.NONE) {
                return head;
            }
            int shortfall = shortfall(scan, length, floor);
            if (shortfall <= 0 || round == RECLAIM_ROUNDS) {
                return compact(scan, length, floor);
            }
            if (scan.reclaim(shortfall, ReclaimPass.FIRST_PRIORITY, 0) == 0) {
                return Frames.NONE;
            }
        }
    }

    private static int shortfall(Scan scan, int length, int floor) {
        return length + floor - scan.bank().freeList().size();
    }

    private int compact(Scan scan, int length, int floor) {
        int start = Frames.NONE;
        for (int tries = 0; tries < RANGES_TRIED; tries++) {
            start = chooser.choose(scan.bank(), length, start);
            if (start == Frames.NONE) {
                break;
            }
            if (isolate(scan, start, length, floor)) {
                scan.bank().freeList().folios().join(start, length);
                scan.worker().counters().increment(Counter.COMPACTIONS);
                return start;
            }
        }
        return Frames.NONE;
    }

    /** Two threads that each have part of a range both come to a standstill, and give their parts back (FolioStress). */
    private boolean isolate(Scan scan, int start, int length, int floor) {
        var patience = new Patience(STANDSTILL_NANOS);
        try (var range = new Isolation(parts, scan, start, length)) {
            for (int missing = length; !range.advance(floor); missing = range.missing()) {
                if (range.missing() < missing) {
                    patience.reset();
                } else if (scan.failure() != null || !patience.giveWay()) {
                    return false;
                }
            }
            range.keep();
            return true;
        }
    }
}
