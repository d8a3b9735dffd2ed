package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.store.RemoteStore;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.SwapArea;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread changes a page from 1 to 2 while it and another leave for a remote store in one batch.")
@Outcome(id = "2, 7, sound", expect = ACCEPTABLE, desc = "The write goes with the batch, or waits and faults.")
@Outcome(id = "1, .*", expect = FORBIDDEN, desc = "The write lands after the batch has copied the page, and is lost.")
@Outcome(id = "(0, .|., 0), .*", expect = FORBIDDEN, desc = "A page is unmapped before the store has it.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class WriteVersusBatchStress {
    private static final int SLOTS = 4;

    private final TinyPool pool =
            TinyPool.withSwap(2, (_, _, memory) -> new SwapArea(new BatchingStore(), new SlotBitmap(memory, SLOTS)));
    private final Mapping region = pool.mapAnonymous(2);
    private final Accessor writer = pool.newAccessor();
    private final Scan scan = pool.newScan();

    public WriteVersusBatchStress() {
        store(writer, region, 0, 1);
        store(writer, region, 1, 7);
    }

    @Actor
    public void writer() {
        Jitter.pause();
        store(writer, region, 0, 2);
    }

    @Actor
    public void reclaimer() {
        scan.reclaim(2, 1, 0);
        scan.batch().drain();
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r1 = load(writer, region, 0);
        r.r2 = load(writer, region, 1);
        r.r3 = pool.audit();
    }

    /** A page that it does not hold reads as zeros. */
    private static final class BatchingStore implements RemoteStore {
        private final byte[][] pages = new byte[SLOTS][TinyPool.PAGE_SIZE];

        @Override
        public int batchSize() {
            return 2;
        }

        @Override
        public void writeAll(int[] slots, ByteBuffer[] from, int count) {
            for (int i = 0; i < count; i++) {
                write(slots[i], from[i]);
            }
        }

        @Override
        public void write(long slot, ByteBuffer from) {
            from.get(pages[(int) slot]);
        }

        @Override
        public void read(long slot, ByteBuffer into) {
            into.put(pages[(int) slot]);
        }

        @Override
        public void discard(long slot) {
            Arrays.fill(pages[(int) slot], (byte) 0);
        }

        @Override
        public void sync() {}

        @Override
        public void close() {}
    }
}
