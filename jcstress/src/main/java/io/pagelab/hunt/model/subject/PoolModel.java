package io.pagelab.hunt.model.subject;

import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.pagelab.PinnedPage;
import io.pagelab.Region;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import org.jetbrains.lincheck.datastructures.Operation;

/**
 * Anonymous pages that do not all fit, so that accesses fault, evict and swap. A page has a counter, and a pair of words
 * that are only ever raised together.
 */
@Model(
        name = "pool",
        promise = "Reads and writes of whole pages are linearizable, whatever is evicted meanwhile",
        shape = "2 frames, 3 anonymous pages of 64 bytes, clock, demand, swap in memory",
        lockFree = false,
        specification = PoolModel.Sequential.class,
        interleavings = PoolSubject.INTERLEAVINGS,
        races = {
            "add(0) | add(0) | get(0)", // Three faults on one page.
            "add(0) add(1); get(0) | put(2) | add(0)", // A read and a write of the victim.
            "raise(0); raise(0) | read(0) | pinned(0)", // A torn read.
            "add(0) add(1) get(2); add(0) | get(0) | add(1)", // Refaults that evict each other.
            "raise(0) raise(1); pinned(0) | raise(2) | read(0)" // A pin of the victim.
        })
public final class PoolModel extends PoolSubject {
    private static final int PAGES = 3;
    private static final long PUT = 100;
    private static final long LEFT = 8;
    private static final long RIGHT = 16;
    private static final ValueLayout.OfLong WORD = JAVA_LONG_UNALIGNED.withOrder(LITTLE_ENDIAN);

    private final Region region = pool.mapAnonymous(offset(PAGES));

    @Operation
    public long get(@Caller int thread, @Below(PAGES) int page) {
        return handle(thread).getLong(region, offset(page));
    }

    /** Stores a number that no other thread and page has. */
    @Operation
    public void put(@Caller int thread, @Below(PAGES) int page) {
        handle(thread).putLong(region, offset(page), mark(thread, page));
    }

    @Operation
    public long add(@Caller int thread, @Below(PAGES) int page) {
        return handle(thread).getAndAddLong(region, offset(page), 1);
    }

    /** Raises the pair under a pin, one word after the other. */
    @Operation
    public long raise(@Caller int thread, @Below(PAGES) int page) {
        try (PinnedPage pin = handle(thread).pinForWriting(region, page)) {
            MemorySegment bytes = pin.segment();
            long before = pair(bytes);
            bytes.set(WORD, LEFT, before + 1);
            bytes.set(WORD, RIGHT, before + 1);
            return before;
        }
    }

    /** Copies the pair out. */
    @Operation
    public long read(@Caller int thread, @Below(PAGES) int page) {
        byte[] bytes = new byte[PAGE_SIZE];
        handle(thread).read(region, offset(page), bytes, 0, PAGE_SIZE);
        return pair(MemorySegment.ofArray(bytes));
    }

    /** Reads the pair under a pin. */
    @Operation
    public long pinned(@Caller int thread, @Below(PAGES) int page) {
        try (PinnedPage pin = handle(thread).pinForReading(region, page)) {
            return pair(pin.segment());
        }
    }

    @Override
    String contents() {
        long[] counters = new long[PAGES];
        long[] pairs = new long[PAGES];
        for (int page = 0; page < PAGES; page++) {
            counters[page] = get(0, page);
            pairs[page] = read(0, page);
        }
        return describe(counters, pairs);
    }

    private static long pair(MemorySegment page) {
        long left = page.get(WORD, LEFT);
        long right = page.get(WORD, RIGHT);
        require(left == right, "two words that were written together read as " + left + " and " + right);
        return left;
    }

    private static long mark(int thread, int page) {
        return PUT * (1 + thread * PAGES + page);
    }

    private static String describe(long[] counters, long[] pairs) {
        return "counters " + Arrays.toString(counters) + ", pairs " + Arrays.toString(pairs);
    }

    /** The same pages as arrays. */
    public static final class Sequential {
        private final long[] counters = new long[PAGES];
        private final long[] pairs = new long[PAGES];

        public long get(int thread, int page) {
            return counters[page];
        }

        public void put(int thread, int page) {
            counters[page] = mark(thread, page);
        }

        public long add(int thread, int page) {
            return counters[page]++;
        }

        public long raise(int thread, int page) {
            return pairs[page]++;
        }

        public long read(int thread, int page) {
            return pairs[page];
        }

        public long pinned(int thread, int page) {
            return pairs[page];
        }

        public String audit() {
            return describe(counters, pairs);
        }
    }
}
