package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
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
@Description(
        "One thread changes a page from 1 to 2 through a cached translation while another saves and unmaps its region.")
@Outcome(id = "written, 2, sound", expect = ACCEPTABLE, desc = "The write wins; the unmap waits and saves it.")
@Outcome(id = "refused, 1, sound", expect = ACCEPTABLE, desc = "The unmap wins; the write changes nothing.")
@Outcome(id = "written, [01], .*", expect = FORBIDDEN, desc = "A write succeeds after the last save, and is lost.")
@Outcome(id = "refused, [02], .*", expect = FORBIDDEN, desc = "A refused write changes what is saved.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class WriteVersusUnmapStress {
    private final TinyPool pool = TinyPool.of(1);
    private final BackedPage page = new BackedPage(pool);
    private final Accessor writer = pool.newAccessor();

    public WriteVersusUnmapStress() {
        store(writer, page.region(), 0, 1);
        load(writer, page.region(), 0); // A fault fills no line of the TLB; the next access does.
    }

    @Actor
    public void writer(LLL_Result r) {
        Jitter.pause();
        try {
            store(writer, page.region(), 0, 2);
            r.r1 = "written";
        } catch (IllegalStateException e) {
            r.r1 = Refusal.of(e);
        }
    }

    @Actor
    public void unmapper() {
        pool.engine().regions().unmap(page.region(), true);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r2 = page.stored();
        r.r3 = pool.audit();
    }
}
