package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread counts to 32 in each of two pages while another keeps compressing them into a shared frame.")
@Outcome(id = "32, 32, sound", expect = ACCEPTABLE, desc = "Every write survives its trips through the compressor.")
@Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "A fault gets an old copy of its page, or the other page.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class CompressVersusFaultStress {
    private static final int WRITES = 32;
    private static final int ROUNDS = 8;

    private final TinyPool pool = TinyPool.withSwap(4, TinyCompressor::over);
    private final Mapping region = pool.mapAnonymous(2);
    private final Accessor accessor = pool.newAccessor();
    private final Scan scan = pool.newScan();

    /** The second word tells the pages apart, and keeps them from being one repeated word. */
    public CompressVersusFaultStress() {
        accessor.store(region, Long.BYTES, Long.BYTES, 1);
        accessor.store(region, PAGE_SIZE + Long.BYTES, Long.BYTES, 2);
    }

    @Actor
    public void faulter() {
        for (int write = 0; write < 2 * WRITES; write++) {
            Jitter.pause();
            store(accessor, region, write % 2, load(accessor, region, write % 2) + 1);
        }
    }

    @Actor
    public void compressor() {
        for (int round = 0; round < ROUNDS; round++) {
            Jitter.pause();
            scan.reclaim(2, 0, 0);
            scan.batch().drain();
        }
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = pool.audit();
        r.r1 = countIn(0);
        r.r2 = countIn(1);
    }

    private Object countIn(int page) {
        long mark = accessor.load(region, (long) page * PAGE_SIZE + Long.BYTES, Long.BYTES);
        return mark == page + 1 ? load(accessor, region, page) : "another page";
    }
}
