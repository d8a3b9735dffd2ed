package io.pagelab.bench.count;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** What the instrumented core calls. One trial runs at a time, and only {@link #swapped} expects several threads. */
public final class Probes {
    private static final LongAdder SWAPS = new LongAdder();
    private static final LongAdder FAILED_SWAPS = new LongAdder();

    private static @Nullable Lines lines;
    private static @Nullable Looks looks;

    private Probes() {}

    /** Null ends it. */
    public static void watchLines(@Nullable Lines watcher) {
        lines = watcher;
    }

    /** Null ends it. */
    public static void watchLooks(@Nullable Looks watcher) {
        looks = watcher;
    }

    /** The compare-and-sets so far, failed or not. */
    public static long swaps() {
        return SWAPS.sum();
    }

    public static long failedSwaps() {
        return FAILED_SWAPS.sum();
    }

    /** {@code position} is an offset in a segment, an index in an array, or else zero. */
    public static void read(@Nullable Object target, long position) {
        if (lines != null && target != null) {
            lines.read(target, position);
        }
    }

    public static void write(@Nullable Object target, long position) {
        if (lines != null && target != null) {
            lines.write(target, position);
        }
    }

    public static void swapped(boolean succeeded) {
        SWAPS.increment();
        if (!succeeded) {
            FAILED_SWAPS.increment();
        }
    }

    public static void exchanged(long found, long expected) {
        swapped(found == expected);
    }

    public static void exchanged(int found, int expected) {
        swapped(found == expected);
    }

    @SuppressWarnings("ReferenceEquality") // So does the exchange compare.
    public static void exchanged(@Nullable Object found, @Nullable Object expected) {
        swapped(found == expected);
    }

    /** Stands in for {@link Thread#threadId}, so that what the pool keeps apart by thread stays apart by played core. */
    public static long threadId(Thread thread) {
        return thread.threadId() + (lines == null ? 0 : lines.coreNumber());
    }

    public static void look(int frame) {
        if (looks != null) {
            looks.look(frame);
        }
    }

    public static void evict(int frame) {
        if (looks != null) {
            looks.evict(frame);
        }
    }
}
