package io.pagelab.replay.load;

import io.pagelab.PoolBuilder;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.workload.PageSequence;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.BitSet;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * A stretch of a workload with its due times, and the memory, threads and store that it meets. Immutable.
 *
 * <p>A run maps {@link #pages} pages, as a {@link Layout}, and plays the {@link #prelude} from one thread, untimed and
 * with the store at full speed. It lets the daemons come to rest. Then thread {@code i % threads} starts operation
 * {@code i} when it is due, or as soon after as it has ended its previous one. An operation reads or writes one page.
 */
public final class Scenario {
    public static final int FEWEST_FRAMES = 16;
    public static final int MOST_FRAMES = 1 << 24;
    public static final int MOST_THREADS = 64;

    /** Enough for a policy to forget the order of filling. */
    private static final int WARM_UP_PER_FRAME = 8;

    /** The warm-up leaves a short workload at least three quarters of its length. */
    private static final int LONGEST_WARM_UP_SHARE = 4;

    /** The fractions of its multiples spread evenly, whichever run of them is taken. */
    private static final double GOLDEN_RATIO = 0.618_033_988_749_895;

    /** What stays the same when a scenario is cut. */
    private record Terms(
            Excerpt excerpt,
            Arrivals arrivals,
            int frames,
            int pageSize,
            int threads,
            StoreProfile store,
            double fileShare) {
        boolean isInFile(int page) {
            return fileShare > 0 && page * GOLDEN_RATIO % 1 < fileShare;
        }
    }

    /** All of a scenario that is not in its workload. */
    record Cut(int frames, int pageSize, int threads, StoreProfile store, double fileShare, int start, int end)
            implements Serializable {
        Scenario of(Excerpt excerpt, Arrivals arrivals) {
            return new Scenario(new Terms(excerpt, arrivals, frames, pageSize, threads, store, fileShare), start, end);
        }
    }

    private final Terms terms;
    private final int start;
    private final Arrivals arrivals;
    private final int warmUp;

    /** The warm-up and then the operations, with their pages numbered densely: the file's first, each kind in its order. */
    private final int[] accesses;

    private final int usedPages;
    private final int filePages;

    private Scenario(Terms terms, int start, int end) {
        this.terms = terms;
        this.start = start;
        arrivals = terms.arrivals.from(start);
        warmUp = Math.min(start, WARM_UP_PER_FRAME * terms.frames);
        accesses =
                IntStream.range(start - warmUp, end).map(terms.excerpt::access).toArray();
        BitSet used = new BitSet(terms.excerpt.pages());
        for (int access : accesses) {
            used.set(PageSequence.page(access));
        }
        usedPages = used.cardinality();
        filePages = (int) used.stream().filter(terms::isInFile).count();
        renumber(used);
    }

    /** All of the excerpt: its start is the warm-up, and the rest is timed. */
    public static Scenario of(
            Excerpt excerpt, Arrivals arrivals, long frames, int pageSize, int threads, StoreProfile store) {
        checkFrames(frames);
        checkThreads(threads);
        int warmUp = (int) Math.min(WARM_UP_PER_FRAME * frames, excerpt.length() / LONGEST_WARM_UP_SHARE);
        return new Scenario(
                new Terms(excerpt, arrivals, (int) frames, pageSize, threads, store, 0), warmUp, excerpt.length());
    }

    /** With this share of the pages, from 0 to 1 and spread evenly, in a file on the same store. By default none is. */
    public Scenario withFileShare(double share) {
        if (!(share >= 0 && share <= 1)) {
            throw new BadInputException("the share of file pages must be from 0 to 100%");
        }
        Terms changed = new Terms(
                terms.excerpt, terms.arrivals, terms.frames, terms.pageSize, terms.threads, terms.store, share);
        return new Scenario(changed, start, start + operations());
    }

    public static void checkFrames(long frames) {
        require(frames, FEWEST_FRAMES, MOST_FRAMES, "frames");
    }

    public static void checkThreads(int threads) {
        require(threads, 1, MOST_THREADS, "threads");
    }

    /** How long a workload must be for a whole warm-up and so many operations, as far as an excerpt holds. */
    public static long accessesFor(long operations, long frames) {
        long warmUp = WARM_UP_PER_FRAME * frames;
        return Math.min(Excerpt.MOST_ACCESSES, Math.max(LONGEST_WARM_UP_SHARE * warmUp, warmUp + operations));
    }

    /** The first so many operations: at least one, and at most all. */
    public Scenario first(int operations) {
        return new Scenario(terms, start, start + Math.clamp(operations, 1, operations()));
    }

    /** What follows the first so many operations, at least the last one. What precedes it is its warm-up. */
    public Scenario after(int operations) {
        return new Scenario(terms, start + Math.clamp(operations, 0, operations() - 1), start + operations());
    }

    /** The operations that are due within so long. */
    public Scenario first(Duration time) {
        int low = 1;
        int high = operations();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (Duration.ofNanos(dueNanos(middle)).compareTo(time) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return first(low);
    }

    /**
     * The accesses that bring a pool to where the operations begin, as {@link PageSequence} packs them, in a new array.
     * They write every page in use, so that the store has it; read as many of the workload's other pages as would fill
     * the pool; and play the warm-up.
     */
    public int[] prelude() {
        int[] prelude = new int[pages() + warmUp];
        for (int page = 0; page < pages(); page++) {
            prelude[page] = PageSequence.access(page, page < usedPages);
        }
        System.arraycopy(accesses, 0, prelude, pages(), warmUp);
        return prelude;
    }

    /** How many are timed. */
    public int operations() {
        return accesses.length - warmUp;
    }

    public int page(int operation) {
        return PageSequence.page(accesses[warmUp + operation]);
    }

    public boolean isWrite(int operation) {
        return PageSequence.isWrite(accesses[warmUp + operation]);
    }

    /** After operation 0. */
    public long dueNanos(int operation) {
        return arrivals.dueNanos(operation);
    }

    /** When the last operation is due. */
    public long lengthNanos() {
        return dueNanos(operations() - 1);
    }

    /** The pages below this number are a file's, and the others anonymous. */
    public int filePages() {
        return filePages;
    }

    /** Of both kinds. */
    public int pages() {
        return usedPages + Math.min(terms.frames, terms.excerpt.pages() - usedPages);
    }

    /** Gives a builder the size of the pool, over whatever its settings said. */
    public PoolBuilder size(PoolBuilder builder) {
        return builder.frames(terms.frames).pageSize(terms.pageSize).set("expectedPages", String.valueOf(pages()));
    }

    public Excerpt excerpt() {
        return terms.excerpt;
    }

    public Arrivals arrivals() {
        return arrivals;
    }

    public int frames() {
        return terms.frames;
    }

    public int pageSize() {
        return terms.pageSize;
    }

    public int threads() {
        return terms.threads;
    }

    public StoreProfile store() {
        return terms.store;
    }

    /** By content, so that a trace may be moved, or come through a pipe. */
    public long checksum() {
        var checksum = new CRC32C();
        ByteBuffer bytes = ByteBuffer.allocate(2 * Long.BYTES);
        for (int access : prelude()) {
            checksum.update(bytes.clear().putInt(access).flip());
        }
        for (int operation = 0; operation < operations(); operation++) {
            checksum.update(bytes.clear()
                    .putInt(accesses[warmUp + operation])
                    .putLong(dueNanos(operation))
                    .flip());
        }
        return checksum.getValue();
    }

    Cut cut() {
        return new Cut(frames(), pageSize(), threads(), store(), terms.fileShare, start, start + operations());
    }

    private void renumber(BitSet used) {
        int[] ranks = new int[terms.excerpt.pages()];
        int nextInFile = 0;
        int nextAnonymous = filePages;
        for (int page = used.nextSetBit(0); page >= 0; page = used.nextSetBit(page + 1)) {
            ranks[page] = terms.isInFile(page) ? nextInFile++ : nextAnonymous++;
        }
        for (int index = 0; index < accesses.length; index++) {
            int access = accesses[index];
            accesses[index] = PageSequence.access(ranks[PageSequence.page(access)], PageSequence.isWrite(access));
        }
    }

    private static void require(long value, int least, int most, String what) {
        if (value < least || value > most) {
            throw new BadInputException(String.format(
                    Locale.ROOT, "a timed run takes from %,d to %,d %s, not %,d", least, most, what, value));
        }
    }
}
