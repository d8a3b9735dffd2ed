package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Description("One thread takes hits while another starts to record. Afterwards the first reads and writes once more.")
@Outcome(id = "(none|all), watched", expect = ACCEPTABLE, desc = "The recording starts before or after the hits.")
@Outcome(id = "some, watched", expect = ACCEPTABLE_INTERESTING, desc = "It starts among them.")
@Outcome(id = ".*, unwatched", expect = FORBIDDEN, desc = "The handle stays on the hit path, past the recording.")
@State
public class WatchVersusHitStress {
    private static final int READS = 32;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor accessor = pool.newAccessor();
    private int seen;

    public WatchVersusHitStress() {
        store(accessor, region, 0, 1);
        load(accessor, region, 0); // Fills the TLB and sets the accessed bit, as the hit path needs.
    }

    @Actor
    public void reader() {
        Jitter.pause();
        for (int read = 0; read < READS; read++) {
            load(accessor, region, 0);
        }
    }

    @Actor
    public void starter() {
        Jitter.pause();
        pool.engine().parts().spaces().replaceWatcher(null, (_, _, _) -> seen++);
    }

    @Arbiter
    public void judge(LL_Result r) {
        int during = seen;
        r.r1 = during == 0 ? "none" : during == READS ? "all" : "some";
        load(accessor, region, 0);
        load(accessor, region, 0);
        store(accessor, region, 0, 2);
        r.r2 = seen == during + 3 ? "watched" : "unwatched";
    }
}
