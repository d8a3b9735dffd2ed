package io.pagelab.compress;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ObjLongConsumer;

/**
 * Repacks the live records of sparse segments, which then give their frames back. Any thread may call any method. One
 * works at a time, and another that tries meanwhile returns at once.
 */
final class Compactor implements Records.Destination {
    private static final int MOST_VICTIMS = 16;

    /** What the two segments that are being filled may leave unused, whatever is done. */
    private static final int UNAVOIDABLE_SLACK = 2;

    /** Repacking is due when one byte in this many is unused. */
    private static final int DUE_SHARE = 4;

    /** Emptying a segment must gain one byte in this many. A loss could use up the spare frames, and for good. */
    private static final int VICTIM_SHARE = 16;

    private final Parts parts;
    private final Segments segments;
    private final Appender newcomers;
    private final Appender survivors;
    private final Victims sparsest;
    private final AtomicBoolean working = new AtomicBoolean();
    private final LongAdder runs = new LongAdder();
    private final LongAdder framesFreed = new LongAdder();

    /** After a run that freed nothing, the next waits until this many bytes have ever been dropped. */
    private volatile long retryAt;

    /** Survivors get segments of their own, so that they keep their age and are not copied again with each newcomer. */
    Compactor(Parts parts, Appender newcomers, Appender survivors) {
        this.parts = parts;
        this.segments = parts.segments();
        this.newcomers = newcomers;
        this.survivors = survivors;
        this.sparsest = new Victims(segments, this::rank);
    }

    boolean isDue() {
        return mayFree((long) segments.count() * segments.size() / DUE_SHARE);
    }

    /** Whether a run could free a frame, however much it had to copy. */
    boolean isPossible() {
        return mayFree(0);
    }

    /** Empties a few segments, fewer once {@code wanted} frames are free. Returns by how many the compressor shrank. */
    int run(int wanted) {
        if (!working.compareAndSet(false, true)) {
            return 0;
        }
        try {
            int freed = repack(wanted);
            if (freed == 0 && segments.hasFreeFrame()) {
                retryAt = segments.bytesDropped() + segments.size();
            }
            runs.increment();
            framesFreed.add(freed);
            return freed;
        } finally {
            working.set(false);
        }
    }

    @Override
    public boolean take(int slot, long from, Scratch scratch) {
        long to = survivors.append(slot, scratch);
        if (to == Place.NOWHERE) {
            return false;
        }
        segments.inheritAge(Place.segment(to), Place.segment(from));
        parts.finishMove(slot, from, to);
        return true;
    }

    void report(ObjLongConsumer<String> counters) {
        counters.accept("compressor.compactions", runs.sum());
        counters.accept("compressor.framesCompacted", framesFreed.sum());
    }

    private int repack(int wanted) {
        long before = segments.deaths() - survivors.opened();
        long freed = 0;
        boolean going = true;
        for (int victims = 0; going && victims < MOST_VICTIMS && freed < wanted; victims++) {
            int victim = sparsest.claim();
            going = victim != Segments.NONE && parts.evacuate(victim, this);
            freed = segments.deaths() - survivors.opened() - before;
        }
        return Math.clamp(freed, 0, Integer.MAX_VALUE);
    }

    private boolean mayFree(long bytes) {
        long slack = (long) (segments.count() - UNAVOIDABLE_SLACK) * segments.size() - segments.liveBytes();
        return slack >= bytes && segments.bytesDropped() >= retryAt && segments.hasFreeFrame();
    }

    private long rank(int segment) {
        long weight = segments.weight(segment);
        boolean dense = weight > segments.size() - segments.size() / VICTIM_SHARE;
        return dense || newcomers.isFilling(segment) || survivors.isFilling(segment) ? Victims.UNFIT : weight;
    }
}
