package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.UnmappedException;
import io.pagelab.evict.Scan;
import io.pagelab.pool.Regions;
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
        "One thread evicts two pages and puts off their shootdown, while another protects one, unmaps the other, tries both through a cached translation, and maps a successor.")
@Outcome(id = "refused, own bytes, sound", expect = ACCEPTABLE, desc = "Each change invalidates, whatever is pending.")
@Outcome(id = "old right, .*", expect = FORBIDDEN, desc = "A translation outlives the change that took it away.")
@Outcome(id = ".*, foreign bytes, .*", expect = FORBIDDEN, desc = "Both free one frame, so that two pages share it.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class UnmapVersusGatherStress {
    private static final int PAGES = 2;

    private final TinyPool pool = TinyPool.withTlb(PAGES + 1, TlbMode.BATCHED);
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
        Jitter.pause();
        Regions regions = pool.engine().regions();
        regions.setRights(region, 0, PAGE_SIZE, Rights.READ);
        load(bystander, region, 0); // If the page has left, it comes back under the same line.
        boolean written = succeeds(() -> store(bystander, region, 0, 2));
        regions.setRights(region, PAGE_SIZE, PAGE_SIZE, Rights.UNMAPPED);
        r.r1 = written || succeeds(() -> load(bystander, region, 1)) ? "old right" : "refused";
        regions.unmap(region, false);
        Mapping next = pool.mapAnonymous(PAGES);
        store(successor, next, 0, 2);
        store(successor, next, 1, 3);
        r.r2 = load(successor, next, 0) == 2 && load(successor, next, 1) == 3 ? "own bytes" : "foreign bytes";
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = pool.audit();
    }

    private static boolean succeeds(Runnable access) {
        try {
            access.run();
            return true;
        } catch (ProtectionException | UnmappedException refused) {
            return false;
        }
    }
}
