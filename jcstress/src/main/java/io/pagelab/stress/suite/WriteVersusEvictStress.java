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
@Description("One thread counts to 256 in a page while another keeps taking its frame, to count to 16 in another page.")
@Outcome(id = "256, 16, sound", expect = ACCEPTABLE, desc = "Every write survives its trips through swap.")
@Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "A write is lost, or lands in the frame's next page.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class WriteVersusEvictStress {
    private static final int WRITES = 256;
    private static final int EVICTIONS = 16;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(2);
    private final Accessor writer = pool.newAccessor();
    private final Accessor rival = pool.newAccessor();
    private final Route route = Route.any();

    @Actor
    public void writer() {
        for (int write = 0; write < WRITES; write++) {
            route.write(writer, region, 0, load(writer, region, 0) + 1);
        }
    }

    @Actor
    public void rival() {
        for (int eviction = 0; eviction < EVICTIONS; eviction++) {
            Jitter.pause();
            rival.getAndAdd(region, PAGE_SIZE, 1);
        }
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = pool.audit();
        r.r1 = load(writer, region, 0);
        r.r2 = load(writer, region, 1);
    }
}
