package io.pagelab.hunt.model.subject;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.pagelab.Region;
import io.pagelab.spi.Store;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jetbrains.lincheck.datastructures.Operation;

/** Pages of a store that keeps only what it has synced. Each page is a counter, so a later value includes the earlier. */
@Model(
        name = "pool-flush",
        promise = "A flush saves every write that was complete when it began, and no write is lost",
        shape = "2 frames, 3 pages of 64 bytes in a store, clock, demand",
        lockFree = false,
        specification = PoolFlushModel.Sequential.class,
        interleavings = PoolSubject.INTERLEAVINGS,
        races = {
            "add(0); flush | add(0) | get(0)", // A write during write-back.
            "add(0) add(1); flush | add(2) | add(0)", // An eviction during a flush.
            "add(0); flush | add(0) flush | get(1) get(2)" // A second flush finds the page written, but not synced.
        })
public final class PoolFlushModel extends PoolSubject {
    private static final int PAGES = 3;

    private final Disk disk = new Disk();
    private final Region region = pool.map(disk, offset(PAGES));
    private final WriteLedger ledger = new WriteLedger();

    @Operation
    public long get(@Caller int thread, @Below(PAGES) int page) {
        return handle(thread).getLong(region, offset(page));
    }

    @Operation
    public long add(@Caller int thread, @Below(PAGES) int page) {
        long before = handle(thread).getAndAddLong(region, offset(page), 1);
        ledger.completed(page, before + 1);
        return before;
    }

    @Operation
    public void flush() {
        long[] due = ledger.completed();
        region.flush();
        ledger.requireSaved(due, disk);
    }

    @Override
    String contents() {
        flush();
        return Arrays.toString(disk.synced);
    }

    private static final class Disk implements Store {
        private final long[] written = new long[PAGES];
        private final long[] synced = new long[PAGES];

        @Override
        public void read(long page, ByteBuffer into) {
            ByteBuffer bytes = into.slice().order(LITTLE_ENDIAN);
            bytes.put(0, new byte[PAGE_SIZE]).putLong(0, written[(int) page]);
        }

        @Override
        public void write(long page, ByteBuffer from) {
            written[(int) page] = from.slice().order(LITTLE_ENDIAN).getLong(0);
        }

        @Override
        public void sync() {
            System.arraycopy(written, 0, synced, 0, PAGES);
        }

        @Override
        public void close() {}
    }

    private static final class WriteLedger {
        private final long[] completed = new long[PAGES];

        void completed(int page, long value) {
            completed[page] = Math.max(completed[page], value);
        }

        long[] completed() {
            return completed.clone();
        }

        void requireSaved(long[] due, Disk disk) {
            for (int page = 0; page < PAGES; page++) {
                long saved = disk.synced[page];
                require(saved >= due[page], "a flush left " + saved + " of " + due[page] + " writes in page " + page);
            }
        }
    }

    /** The same counters as an array. */
    public static final class Sequential {
        private final long[] counters = new long[PAGES];

        public long get(int thread, int page) {
            return counters[page];
        }

        public long add(int thread, int page) {
            return counters[page]++;
        }

        public void flush() {}

        public String audit() {
            return Arrays.toString(counters);
        }
    }
}
