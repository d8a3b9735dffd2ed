package io.pagelab.replay.analysis;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The exact faults of LRU at every size. With n frames, it hits just the accesses whose stack distance is below n. */
public final class FaultCurve {
    private static final int MOST_LISTED = 1_000_000;

    /** Neighbouring sizes of the outline differ by at most this factor, or by one frame. */
    private static final double OUTLINE_RATIO = 1.03;

    private static final int OUTLINE_QUANTILES = 200;

    /** By frames, from none up to the distinct pages. */
    private final long[] faults;

    public record Point(long frames, long faults) {}

    /** Takes a count for each distance below the number of distinct pages. */
    FaultCurve(long[] reusesByDistance) {
        int pages = reusesByDistance.length;
        faults = new long[pages + 1];
        faults[pages] = pages;
        for (int frames = pages - 1; frames >= 0; frames--) {
            faults[frames] = faults[frames + 1] + reusesByDistance[frames];
        }
    }

    public long accesses() {
        return faults[0];
    }

    public int distinctPages() {
        return faults.length - 1;
    }

    /** Accesses that are not first touches. */
    public long reuses() {
        return accesses() - distinctPages();
    }

    public long faultsWith(long frames) {
        return faults[(int) Math.min(frames, distinctPages())];
    }

    /**
     * The size whose point lies farthest below the chord from one frame to all the distinct pages; the smallest, if
     * several do. With no point below it, as for a loop, the first size at which the faults stop falling.
     */
    public int knee() {
        int last = distinctPages();
        double fall = (double) (faults[1] - faults[last]);
        int knee = framesToHit(reuses());
        double deepest = 0;
        for (int frames = 2; frames < last; frames++) {
            // The distance with both axes scaled to [0, 1], times a constant that keeps it a whole number.
            double below = fall * (last - frames) - (double) (faults[frames] - faults[last]) * (last - 1);
            if (below > deepest) {
                deepest = below;
                knee = frames;
            }
        }
        return knee;
    }

    /** The fewest frames, at least one, with which that many accesses hit. Takes at most {@link #reuses}. */
    int framesToHit(long hits) {
        int low = 1;
        int high = distinctPages();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (accesses() - faults[middle] >= hits) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** The distance between the sizes of the {@link #listing}: 1, up to a million distinct pages. */
    public int listingStep() {
        return Math.ceilDiv(distinctPages(), MOST_LISTED);
    }

    /** The multiples of {@link #listingStep}, both ends and the knee. */
    public List<Point> listing() {
        int step = listingStep();
        return at(LongStream.concat(
                LongStream.iterate(step, frames -> frames <= distinctPages(), frames -> frames + step),
                LongStream.of(1, knee(), distinctPages())));
    }

    /** Few enough points for a table: the sizes 1, 2, 5, 10, 20 and so on, the knee and the end. */
    public List<Point> digest() {
        LongStream round = LongStream.iterate(1, power -> power < distinctPages(), power -> power * 10)
                .flatMap(power -> LongStream.of(power, 2 * power, 5 * power))
                .filter(frames -> frames < distinctPages());
        return at(LongStream.concat(round, LongStream.of(knee(), distinctPages())));
    }

    /** Some hundred points that keep the shape on either kind of axis: every cliff has one on each side. */
    public List<Point> outline() {
        int last = distinctPages();
        LongStream geometric = LongStream.iterate(
                1, frames -> frames < last, frames -> Math.max(frames + 1, (long) (frames * OUTLINE_RATIO)));
        LongStream octaves = LongStream.iterate(1, frames -> frames < last, frames -> frames * 2);
        LongStream cliffs = IntStream.rangeClosed(1, OUTLINE_QUANTILES)
                .map(quantile -> framesToHit(reuses() * quantile / OUTLINE_QUANTILES))
                .asLongStream()
                .flatMap(frames -> LongStream.of(Math.max(1, frames - 1), frames));
        return at(LongStream.concat(
                LongStream.concat(geometric, octaves), LongStream.concat(cliffs, LongStream.of(knee(), last))));
    }

    public List<Point> at(List<Long> sizes) {
        return at(sizes.stream().mapToLong(Long::longValue));
    }

    private List<Point> at(LongStream sizes) {
        return sizes.sorted()
                .distinct()
                .mapToObj(frames -> new Point(frames, faultsWith(frames)))
                .toList();
    }
}
