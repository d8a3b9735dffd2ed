package io.pagelab.bench.suite;

import static io.pagelab.bench.cache.CacheSettings.PAGE_SIZE;

import io.pagelab.replay.workload.PageSample;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import java.io.Serializable;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * The accesses of a benchmark, drawn before timing. Immutable. One key is one {@code int}:
 *
 * <pre>
 * 28..12  page
 * 11..3   the word in that page, a hash of the page
 *  0      WRITE  {@code mixed} writes here instead of reading
 * </pre>
 */
public final class Keys implements Serializable {
    public static final String DEFAULT_WORKLOAD = "zipf:pages=16384,skew=0.99,accesses=4194304";
    public static final int MOST_ACCESSES = 1 << 23;
    public static final int MOST_PAGES = 1 << 17;

    private static final long serialVersionUID = 1L;
    private static final double WRITE_SHARE = 0.2;
    private static final int WRITE = 1;
    private static final int GOLDEN_HASH = 0x9E3779B9;
    private static final int WORD_BITS = Integer.numberOfTrailingZeros(PAGE_SIZE / Long.BYTES);

    private final int[] stream;
    private final int pages;
    private final boolean cutShort;

    private Keys(PageSample sample, long seed, boolean cutShort) {
        this.stream = sample.pages();
        this.pages = sample.distinctPages();
        this.cutShort = cutShort;
        SplittableRandom random = new SplittableRandom(seed);
        for (int i = 0; i < stream.length; i++) {
            stream[i] = addressIn(stream[i]) | (random.nextDouble() < WRITE_SHARE ? WRITE : 0);
        }
    }

    /** The longest start of a trace or generator that keeps within {@link #MOST_ACCESSES} and {@link #MOST_PAGES}. */
    public static Keys draw(String word, WorkloadOptions options) {
        Workload workload = Workload.of(word, options);
        PageSample sample = workload.sample(MOST_ACCESSES + 1);
        int fitting = fittingAccesses(sample.pages());
        boolean cutShort = fitting < sample.pages().length;
        // Sampled again, so that the pages that remain are numbered without gaps.
        return new Keys(cutShort ? workload.sample(fitting) : sample, options.seed(), cutShort);
    }

    private static int fittingAccesses(int[] pages) {
        int limit = Math.min(pages.length, MOST_ACCESSES);
        BitSet seen = new BitSet();
        int distinct = 0;
        for (int i = 0; i < limit; i++) {
            if (!seen.get(pages[i]) && ++distinct > MOST_PAGES) {
                return i;
            }
            seen.set(pages[i]);
        }
        return limit;
    }

    /** The one word of a page that is used. At a fixed offset, all of them would share a few sets of the CPU's caches. */
    static int addressIn(int page) {
        int word = (page * GOLDEN_HASH) >>> (Integer.SIZE - WORD_BITS);
        return page * PAGE_SIZE + word * Long.BYTES;
    }

    static int addressOf(int key) {
        return key & ~WRITE;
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

    /** Whether the workload went on past a limit. */
    public boolean isCutShort() {
        return cutShort;
    }
}
