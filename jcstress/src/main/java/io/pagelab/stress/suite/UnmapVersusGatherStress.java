package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.evict.Scan;
import io.pagelab.shootdown.TlbMode;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description(
        "One thread evicts two pages and puts off their shootdown, while another unmaps them, maps a successor, and uses a translation that was cached before.")
@Outcome(id = "refused, own bytes, sound", expect = ACCEPTABLE, desc = "The unmap invalidates, whatever is pending.")
@Outcome(id = "read, .*", expect = FORBIDDEN, desc = "The unmap leaves the invalidation to the reclaimer.")
@Outcome(id = ".*, foreign bytes, .*", expect = FORBIDDEN, desc = "Both free one frame, so that two pages share it.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class UnmapVersusGatherStress {
    private static final int PAGES = 2;

    private final TinyPool pool = TinyPool.withTlb(PAGES, TlbMode.BATCHED);
    private final Mapping region = pool.mapAnonymous(PAGES);
    private final Accessor bystander = pool.newAccessor();
    private final Accessor successor = pool.newAccessor();
    private final Scan scan = pool.newScan();

    public UnmapVersusGatherStress() {
        store(bystander, region, 0, 1);
        store(bystander, region, 1, 1); // This fills the line.
    }

    @Actor
    public void reclaimer() {
        Jitter.pause();
        scan.reclaim(PAGES, 1, 0);
        scan.batch().drain();
    }

    @Actor
    public void unmapper(LLL_Result r) {
        // A hole keeps the leaf, so that no freed table invalidates in the unmap's stead.
        pool.engine().regions().setRights(region, 0, TinyPool.PAGE_SIZE, Rights.UNMAPPED);
        try {
            load(bystander, region, 0);
            r.r1 = "read";
        } catch (IllegalStateException e) {
            r.r1 = Refusal.of(e);
        }
        pool.engine().regions().unmap(region, false);
        Mapping next = pool.mapAnonymous(PAGES);
        store(successor, next, 0, 2);
        store(successor, next, 1, 3);
        r.r2 = load(successor, next, 0) == 2 && load(successor, next, 1) == 3 ? "own bytes" : "foreign bytes";
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = pool.audit();
    }
}
