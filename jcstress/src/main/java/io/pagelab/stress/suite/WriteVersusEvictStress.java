package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("Two threads share one frame, and each adds 1 to a page of its own eight times, evicting the other's.")
@Outcome(id = "8, 8, sound", expect = ACCEPTABLE, desc = "Every write survives its trip through swap.")
@Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "A write is lost, or lands in the frame's next page.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class WriteVersusEvictStress {
    private static final int WRITES = 8;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(2);
    private final Accessor first = pool.newAccessor();
    private final Accessor second = pool.newAccessor();

    @Actor
    public void first() {
        count(first, 0);
    }

    @Actor
    public void second() {
        count(second, 1);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r1 = load(first, region, 0);
        r.r2 = load(first, region, 1);
        r.r3 = pool.audit();
    }

    private void count(Accessor writer, long page) {
        for (int write = 0; write < WRITES; write++) {
            Jitter.pause();
            writer.getAndAdd(region, page * PAGE_SIZE, 1);
        }
    }
}
