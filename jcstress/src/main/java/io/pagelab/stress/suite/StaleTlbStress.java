package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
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
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Description(
        "One thread reads through a cached translation while another unmaps the region and reuses its addresses, table and frame.")
@Outcome(id = "own bytes, sound", expect = ACCEPTABLE, desc = "The read comes before the unmap has returned.")
@Outcome(id = "refused, sound", expect = ACCEPTABLE, desc = "The read finds the region unmapped.")
@Outcome(id = "foreign bytes, .*", expect = FORBIDDEN, desc = "The old translation reads the new region.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class StaleTlbStress {
    private static final long OLD = 1;
    private static final long NEW = 2;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor reader = pool.newAccessor();
    private final Accessor successor = pool.newAccessor();

    public StaleTlbStress() {
        store(reader, region, 0, OLD);
        load(reader, region, 0); // A fault fills no line of the TLB; the next access does.
    }

    @Actor
    public void reader(LL_Result r) {
        Jitter.pause();
        try {
            r.r1 = load(reader, region, 0) == OLD ? "own bytes" : "foreign bytes";
        } catch (IllegalStateException e) {
            r.r1 = Refusal.of(e);
        }
    }

    @Actor
    public void unmapper() {
        pool.engine().regions().unmap(region, false);
        store(successor, pool.mapAnonymous(1), 0, NEW);
    }

    @Arbiter
    public void judge(LL_Result r) {
        r.r2 = pool.audit();
    }
}
