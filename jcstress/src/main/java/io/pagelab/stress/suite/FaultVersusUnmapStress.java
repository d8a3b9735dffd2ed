package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread faults a page in to write 1 to it while another saves and unmaps its region.")
@Outcome(id = "written, 1, sound", expect = ACCEPTABLE, desc = "The fault wins; the unmap waits and saves the page.")
@Outcome(id = "refused, 0, sound", expect = ACCEPTABLE, desc = "The unmap wins; the fault backs out.")
@Outcome(id = "written, 0, .*", expect = FORBIDDEN, desc = "A page is loaded into a region that has gone.")
@Outcome(id = "refused, 1, .*", expect = FORBIDDEN, desc = "A refused write is saved.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class FaultVersusUnmapStress {
    private final TinyPool pool = TinyPool.of(1);
    private final BackedPage page = new BackedPage(pool);
    private final Accessor writer = pool.newAccessor();

    public FaultVersusUnmapStress() {
        pool.perhapsMakeEvicted(writer, page.region());
    }

    @Actor
    public void faulter(LLL_Result r) {
        Jitter.pause();
        try {
            store(writer, page.region(), 0, 1);
            r.r1 = "written";
        } catch (IllegalStateException e) {
            r.r1 = Refusal.of(e);
        }
    }

    @Actor
    public void unmapper() {
        Jitter.pause();
        pool.engine().regions().unmap(page.region(), true);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r2 = page.stored();
        r.r3 = pool.audit();
    }
}
