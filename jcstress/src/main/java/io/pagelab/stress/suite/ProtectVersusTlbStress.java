package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.error.ProtectionException;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread writes through a cached translation while another makes the page read-only.")
@Outcome(id = "written, kept, sound", expect = ACCEPTABLE, desc = "Every write began before the protection was set.")
@Outcome(id = "refused, kept, sound", expect = ACCEPTABLE, desc = "A write finds the page read-only.")
@Outcome(id = "written late, .*", expect = FORBIDDEN, desc = "A write that began afterwards uses the old right.")
@Outcome(id = ".*, changed, .*", expect = FORBIDDEN, desc = "The page does not hold the last write that succeeded.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class ProtectVersusTlbStress {
    private static final int WRITES = 32;

    /** Too many to invalidate one by one. */
    private static final int MANY_PAGES = 34;

    private final TinyPool pool = TinyPool.withAnyTlb(1);
    private final Mapping region = pool.mapAnonymous(ThreadLocalRandom.current().nextBoolean() ? 1 : MANY_PAGES);
    private final Accessor writer = pool.newAccessor();
    private final Route route = Route.any();
    private volatile boolean protectReturned;
    private long lastWritten;

    public ProtectVersusTlbStress() {
        store(writer, region, 0, 0);
        load(writer, region, 0); // A fault fills no line of the TLB; the next access does.
    }

    @Actor
    public void writer(LLL_Result r) {
        Jitter.pause();
        try {
            boolean late = false;
            while (lastWritten < WRITES && !late) {
                late = protectReturned;
                route.write(writer, region, 0, lastWritten + 1);
                lastWritten++;
            }
            r.r1 = late ? "written late" : "written";
        } catch (ProtectionException refused) {
            r.r1 = "refused";
        }
    }

    @Actor
    public void protector() {
        pool.engine().regions().setRights(region, 0, region.size(), Rights.READ);
        protectReturned = true;
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r2 = load(writer, region, 0) == lastWritten ? "kept" : "changed";
        r.r3 = pool.audit();
    }
}
