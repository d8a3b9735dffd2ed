package io.pagelab.replay.workload;

import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.trace.AccessBatch;
import java.util.function.DoubleConsumer;

/**
 * A workload after its one parse. Pages are numbered from 0 in the order of their keys, so neighbours stay neighbours
 * and a sparse key costs no page table. An access is an int that {@link #page} and {@link #isWrite} take apart.
 *
 * <p>Any number of threads may read it at once. Its heap follows the distinct pages, not the accesses.
 */
public final class PageSequence implements AutoCloseable {
    // Ranks are known only after the last access, so the spool numbers pages by their first appearance.
    private final Spool spool;
    private final int[] rankByArrival;
    private final long accesses;
    private final long checksum;

    private PageSequence(Spool spool, int[] rankByArrival, long accesses, long checksum) {
        this.spool = spool;
        this.rankByArrival = rankByArrival;
        this.accesses = accesses;
        this.checksum = checksum;
    }

    static PageSequence read(Workload workload, long maxAccesses, DoubleConsumer progress) {
        Spool spool = new Spool();
        try {
            return readInto(spool, workload, maxAccesses, progress);
        } catch (RuntimeException e) {
            spool.close();
            throw e;
        } catch (OutOfMemoryError e) {
            spool.close();
            throw new BadInputException(
                    workload.name() + ": has too many distinct pages for the Java heap; raise it with -Xmx", e);
        }
    }

    private static PageSequence readInto(Spool spool, Workload workload, long maxAccesses, DoubleConsumer progress) {
        KeyIndex keys = new KeyIndex();
        long accesses = 0;
        var checksum = new IntChecksum();
        try (ReadAhead source = new ReadAhead(workload.open(), maxAccesses)) {
            int[] numbered = new int[Spool.BATCH_LENGTH];
            int length;
            do {
                ReadAhead.Filled filled = source.next();
                length = filled.batch().size();
                keys.number(filled.batch(), numbered);
                addWrites(filled.batch(), numbered);
                source.recycle(filled.batch());
                spool.append(numbered, length);
                checksum.add(numbered, length);
                accesses += length;
                progress.accept(filled.shareRead());
            } while (length == Spool.BATCH_LENGTH);
        } catch (KeyIndex.FullException e) {
            throw new BadInputException(
                    workload.name() + ": has more distinct pages than the limit of " + KeyIndex.MOST_KEYS, e);
        }
        int[] ranks = keys.rankByArrival();
        checksum.add(ranks, ranks.length);
        return new PageSequence(spool, ranks, accesses, checksum.value());
    }

    private static void addWrites(AccessBatch batch, int[] pages) {
        for (int i = 0; i < batch.size(); i++) {
            pages[i] = access(pages[i], batch.isWrite(i));
        }
    }

    public static int access(int page, boolean write) {
        return page << 1 | (write ? 1 : 0);
    }

    public static int page(int access) {
        return access >>> 1;
    }

    public static boolean isWrite(int access) {
        return (access & 1) != 0;
    }

    public long accesses() {
        return accesses;
    }

    /** Of all the accesses, so it is the same whatever the format and the compression of the trace. */
    public long checksum() {
        return checksum;
    }

    public int distinctPages() {
        return rankByArrival.length;
    }

    public int batchCount() {
        return spool.batchCount();
    }

    /** The accesses of one batch, in a new array. The batches in order make up the workload. */
    public int[] batch(int index) {
        int[] batch = spool.read(index);
        for (int i = 0; i < batch.length; i++) {
            batch[i] = access(rankByArrival[page(batch[i])], isWrite(batch[i]));
        }
        return batch;
    }

    @Override
    public void close() {
        spool.close();
    }
}
