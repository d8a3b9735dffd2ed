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
@Outcome(id = "own bytes, sound", expect = ACCEPTABLE, desc = "The reads come before the unmap.")
@Outcome(id = "refused, sound", expect = ACCEPTABLE, desc = "A read finds the region unmapped.")
@Outcome(id = "foreign bytes, .*", expect = FORBIDDEN, desc = "The old translation reads the new region.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class StaleTlbStress {
    private static final int READS = 64;
    private static final long OLD = 1;
    private static final long NEW = 2;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor reader = pool.newAccessor();
    private final Accessor successor = pool.newAccessor();
    private final Route route = Route.any();

    public StaleTlbStress() {
        store(reader, region, 0, OLD);
        load(reader, region, 0); // A fault fills no line of the TLB; the next access does.
    }

    @Actor
    public void reader(LL_Result r) {
        Jitter.pause();
        try {
            boolean own = true;
            for (int read = 0; read < READS && own; read++) {
                own = route.read(reader, region, 0) == OLD;
            }
            r.r1 = own ? "own bytes" : "foreign bytes";
        } catch (IllegalStateException e) {
            r.r1 = Refusal.of(e);
        }
    }

    @Actor
    public void unmapper() {
        pool.engine().regions().unmap(region, false);
        Mapping next = pool.mapAnonymous(1);
        store(successor, next, 0, NEW);
        load(successor, next, 0); // The hit path takes only an entry whose accessed bit is set.
    }

    @Arbiter
    public void judge(LL_Result r) {
        r.r2 = pool.audit();
    }
}
