package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.worker.Counter;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread pins a page while another tries to evict it.")
@Outcome(id = "spared, pinned in place, sound", expect = ACCEPTABLE, desc = "The pin wins; the evictor backs off.")
@Outcome(
        id = "evicted, loaded again, sound",
        expect = ACCEPTABLE,
        desc = "The evictor wins; the pin faults the page back in.")
@Outcome(id = "evicted, pinned in place, .*", expect = FORBIDDEN, desc = "A pinned page loses its frame.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class PinVersusEvictStress {
    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor pinner = pool.newAccessor();
    private final Scan scan = pool.newScan();

    public PinVersusEvictStress() {
        load(pinner, region, 0);
    }

    @Actor
    public void evictor(LLL_Result r) {
        Jitter.pause();
        r.r1 = scan.reclaim(1, 0, 0) == 1 ? "evicted" : "spared";
    }

    @Actor
    public void pinner() {
        Jitter.pause();
        pinner.pin(region, 0, false);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r2 = pool.count(Counter.REFAULTS) == 0 ? "pinned in place" : "loaded again";
        r.r3 = pool.audit();
    }
}
