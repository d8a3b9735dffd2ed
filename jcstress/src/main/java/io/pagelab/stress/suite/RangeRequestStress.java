package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.error.ProtectionException;
import io.pagelab.shootdown.TlbMode;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread's TLB follows its space's requests while another protects a page in each of two leaves.")
@Outcome(id = "refused, refused, sound", expect = ACCEPTABLE, desc = "The TLB drops each line, or the whole tag.")
@Outcome(
        id = ".*written.*",
        expect = FORBIDDEN,
        desc = "It takes one request's range for the other's, and keeps a line.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class RangeRequestStress {
    private static final int READS = 64;

    private final TinyPool pool = TinyPool.withTlb(2, TlbMode.LAZY);
    private final Mapping first = pool.mapAnonymous(1);
    private final Mapping second = pool.mapAnonymous(1);
    private final Accessor user = pool.newAccessor();

    public RangeRequestStress() {
        for (Mapping region : List.of(first, second)) {
            store(user, region, 0, 1);
            load(user, region, 0);
        }
    }

    @Actor
    public void user() {
        Jitter.pause();
        for (int read = 0; read < READS; read++) {
            load(user, first, 0);
        }
    }

    /** Without the regions' locks, which would put the two requests too far apart. */
    @Actor
    public void protector() {
        Jitter.pause();
        first.setRights(0, 1, Rights.READ);
        Jitter.pause();
        second.setRights(0, 1, Rights.READ);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        load(user, first, 0); // Catches up, so that the writes can take the hit path.
        r.r1 = tryWrite(first);
        r.r2 = tryWrite(second);
        r.r3 = pool.audit();
    }

    private String tryWrite(Mapping region) {
        try {
            store(user, region, 0, 2);
            return "written";
        } catch (ProtectionException refused) {
            return "refused";
        }
    }
}
