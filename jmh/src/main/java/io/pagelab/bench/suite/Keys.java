package io.pagelab.bench.suite;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.AccessCursor;
import io.pagelab.replay.workload.PageSample;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.report.result.Machine;
import java.io.Serializable;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The accesses of a benchmark, drawn before timing. Immutable. One key is one unsigned {@code int}:
 *
 * <pre>
 * 31..12  page
 * 11..3   the word in that page, a hash of the page
 *  0      WRITE  {@code mixed} writes here instead of reading
 * </pre>
 */
public final class Keys implements Serializable {
    public static final String DEFAULT_WORKLOAD = "zipf:pages=16384,skew=0.99,accesses=4194304";
    public static final int MOST_ACCESSES = 1 << 23;
    public static final int MOST_PAGES = 1 << 20;

    /** Beyond this, making a data file for each fork takes longer than measuring. */
    public static final int MOST_PAGES_OF_SMALL_SET = 1 << 17;

    private static final long serialVersionUID = 1L;
    private static final Pattern DATA_SET = Pattern.compile("Zipf 0\\.99 over ([1-9][0-9]{0,6}) pages");
    private static final double WRITE_SHARE = 0.2;
    private static final int ACCESSES_PER_PAGE = 256;
    private static final int WRITE = 1;
    private static final int GOLDEN_HASH = 0x9E3779B9;
    private static final int WORD_BITS = Integer.numberOfTrailingZeros(PAGE_SIZE / Long.BYTES);

    private final int[] stream;
    private final int pages;
    private final boolean cutShort;

    private Keys(int[] accessedPages, int pages, long seed, boolean cutShort) {
        this.stream = accessedPages;
        this.pages = pages;
        this.cutShort = cutShort;
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < stream.length; i++) {
            stream[i] = (int) addressIn(stream[i]) | (random.nextDouble() < WRITE_SHARE ? WRITE : 0);
        }
    }

    /** Names a workload whose data has exactly this size. That of any other is the pages that it happens to access. */
    public static String dataSet(long bytes) {
        if (bytes < PAGE_SIZE || bytes > (long) MOST_PAGES * PAGE_SIZE) {
            throw new BadInputException("a data set is from 4KiB to 4GiB, not " + bytes + " bytes");
        }
        return "Zipf 0.99 over " + bytes / PAGE_SIZE + " pages";
    }

    public static Keys draw(String word, WorkloadOptions options) {
        return draw(word, options, MOST_PAGES);
    }

    /** A {@link #dataSet}, or the longest start of a workload within {@link #MOST_ACCESSES} and {@code mostPages}. */
    public static Keys draw(String word, WorkloadOptions options, int mostPages) {
        Matcher dataSet = DATA_SET.matcher(word);
        if (dataSet.matches() && Integer.parseInt(dataSet.group(1)) <= mostPages) {
            return zipfOver(Integer.parseInt(dataSet.group(1)), options);
        }
        Workload workload = Workload.of(word, options);
        PageSample sample = workload.sample(MOST_ACCESSES + 1);
        int fitting = fittingAccesses(sample.pages(), mostPages);
        boolean cutShort = fitting < sample.pages().length;
        // Sampled again, so that the pages that remain are numbered without gaps.
        PageSample used = cutShort ? workload.sample(fitting) : sample;
        return new Keys(used.pages(), used.distinctPages(), options.seed(), cutShort);
    }

    private static Keys zipfOver(int pages, WorkloadOptions options) {
        int[] accessed = new int[Math.min(MOST_ACCESSES, ACCESSES_PER_PAGE * pages)];
        try (AccessCursor cursor = Workload.of(
                        "zipf:skew=0.99,pages=" + pages + ",accesses=" + accessed.length, options)
                .open()) {
            for (int i = 0; cursor.next(); i++) {
                accessed[i] = (int) cursor.page();
            }
        }
        return new Keys(accessed, pages, options.seed(), false);
    }

    private static int fittingAccesses(int[] pages, int mostPages) {
        int limit = Math.min(pages.length, MOST_ACCESSES);
        BitSet seen = new BitSet();
        int distinct = 0;
        for (int i = 0; i < limit; i++) {
            if (!seen.get(pages[i]) && ++distinct > mostPages) {
                return i;
            }
            seen.set(pages[i]);
        }
        return limit;
    }

    /** The one word of a page that is used. At a fixed offset, all of them would share a few sets of the CPU's caches. */
    static long addressIn(int page) {
        int word = (page * GOLDEN_HASH) >>> (Integer.SIZE - WORD_BITS);
        return Integer.toUnsignedLong(page * PAGE_SIZE + word * Long.BYTES);
    }

    static long addressOf(int key) {
        return Integer.toUnsignedLong(key & ~WRITE);
    }

    static boolean isWrite(int key) {
        return (key & WRITE) != 0;
    }

    int[] stream() {
        return stream;
    }

    public int accesses() {
        return stream.length;
    }

    public int pages() {
        return pages;
    }

    /** Whether forks share one {@link Fixture#writeData data file}. */
    public boolean isLarge() {
        return pages > MOST_PAGES_OF_SMALL_SET;
    }

    /** Throws {@link BadInputException} unless this machine has the memory for the frames and a cached file. */
    public void requireRoom() {
        long needed = (long) pages * PAGE_SIZE * 5 / 2;
        long memory = Machine.current().memoryBytes();
        if (isLarge() && needed > memory) {
            throw new BadInputException("data of " + pages + " pages needs " + (needed >> 20)
                    + " MiB for the frames and the cached file, and this machine has " + (memory >> 20) + " MiB");
        }
    }

    /** Whether the workload went on past a limit. */
    public boolean isCutShort() {
        return cutShort;
    }
}
