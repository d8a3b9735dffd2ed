package io.pagelab.replay.load;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.trace.TimeOptions;
import io.pagelab.replay.trace.TraceClock;
import io.pagelab.replay.workload.PageSample;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The start of a workload, held in 4 bytes an access, or 12 with its timestamps. Immutable. */
public final class Excerpt {
    public static final int MOST_ACCESSES = 10_000_000;

    private final WorkloadName origin;
    private final TimeOptions times;
    private final int[] accesses;
    private final int pages;
    private final boolean whole;
    private final @Nullable Timestamps timestamps;
    private final List<String> notes = new ArrayList<>();

    private Excerpt(Workload workload, int mostAccesses, TimeOptions times) {
        PageSample sample = workload.sample(Math.min(mostAccesses, MOST_ACCESSES));
        origin = workload.origin();
        this.times = times;
        pages = sample.distinctPages();
        accesses = new int[sample.pages().length];
        try (AccessCursor cursor = workload.open()) {
            TraceClock clock = cursor.clock(times, notes::add).orElse(null);
            long[] nanos = new long[clock == null ? 0 : accesses.length];
            for (int index = 0; index < accesses.length && cursor.next(); index++) {
                accesses[index] = PageSequence.access(sample.pages()[index], cursor.isWrite());
                if (clock != null) {
                    nanos[index] = clock.nanos().getAsLong();
                }
            }
            whole = !cursor.next();
            timestamps = clock == null ? null : Timestamps.of(nanos, clock.unitNanos(), notes::add);
        }
    }

    /** As far as {@link #MOST_ACCESSES}, without timestamps. */
    public static Excerpt of(Workload workload) {
        return of(workload, MOST_ACCESSES, TimeOptions.NONE);
    }

    /** Throws {@link BadInputException} if the workload cannot be read. */
    public static Excerpt of(Workload workload, int mostAccesses, TimeOptions times) {
        return new Excerpt(workload, mostAccesses, times);
    }

    /** What a reader should know about the timestamps, in sentences. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    public String name() {
        return origin.word();
    }

    public int length() {
        return accesses.length;
    }

    /** How many are distinct. */
    public int pages() {
        return pages;
    }

    public Optional<Timestamps> timestamps() {
        return Optional.ofNullable(timestamps);
    }

    public String describe() {
        return String.format(
                Locale.ROOT, "%s (%s%,d accesses to %,d pages)", name(), whole ? "" : "its first ", length(), pages);
    }

    WorkloadName origin() {
        return origin;
    }

    TimeOptions times() {
        return times;
    }

    /** As {@link PageSequence} packs it. */
    int access(int index) {
        return accesses[index];
    }
}
