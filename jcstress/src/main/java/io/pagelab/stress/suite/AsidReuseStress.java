package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import io.pagelab.table.Tables;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Description(
        "One thread visits so many spaces that its first loses its tag and gets the same one back, while another unmaps that space's region and reuses the table and the frame.")
@Outcome(id = "own bytes, sound", expect = ACCEPTABLE, desc = "The thread is back before the unmap.")
@Outcome(id = "refused, sound", expect = ACCEPTABLE, desc = "The tag comes back empty, and the region is gone.")
@Outcome(id = "foreign bytes, .*", expect = FORBIDDEN, desc = "A line survives in the tag, or serves another space.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class AsidReuseStress {
    /** One more than there are tags, so that going round them takes a new tag at every step. */
    private static final int OTHERS = 7;

    /** Two laps of the six tags, but for the step that comes home. */
    private static final int VISITS = 11;

    private static final long OLD = 1;
    private static final long NEW = 2;

    private final TinyPool pool = TinyPool.withAnyTlb(OTHERS + 1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Mapping[] others = new Mapping[OTHERS];
    private final Accessor traveller = pool.newAccessor();
    private final Accessor successor = pool.newAccessor();
    private final Route route = Route.any();

    public AsidReuseStress() {
        for (int other = 0; other < OTHERS; other++) {
            // In the second leaf, so that their lines do not replace the region's.
            others[other] =
                    pool.engine().parts().spaces().newSpace().map(Tables.ENTRIES, 1, TinyPool.PAGE_SHIFT, null, null);
            successor.store(others[other], 0, Byte.BYTES, NEW + 1 + other);
        }
        store(traveller, region, 0, OLD);
        load(traveller, region, 0);
    }

    @Actor
    public void traveller(LL_Result r) {
        boolean own = true;
        for (int visit = 0; visit < VISITS; visit++) {
            own &= traveller.load(others[visit % OTHERS], 0, Byte.BYTES) == NEW + 1 + visit % OTHERS;
        }
        Jitter.pause();
        try {
            own &= route.read(traveller, region, 0) == OLD;
            r.r1 = own ? "own bytes" : "foreign bytes";
        } catch (IllegalStateException e) {
            r.r1 = own ? Refusal.of(e) : "foreign bytes";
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
