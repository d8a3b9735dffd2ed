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
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("Two threads write 1 to neighbouring pages, whose leaf and middle tables do not exist yet.")
@Outcome(id = "1, 1, sound", expect = ACCEPTABLE, desc = "One install of each table wins; both pages are in it.")
@Outcome(id = "(0, .|., 0), .*", expect = FORBIDDEN, desc = "One install replaces the other, and its page is lost.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class TableInstallStress {
    private final TinyPool pool = TinyPool.withThreeLevels(2);
    private final Mapping region = pool.mapAnonymous(2);
    private final Accessor first = pool.newAccessor();
    private final Accessor second = pool.newAccessor();

    @Actor
    public void first() {
        Jitter.pause();
        store(first, region, 0, 1);
    }

    @Actor
    public void second() {
        Jitter.pause();
        store(second, region, 1, 1);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = pool.audit();
        Accessor withEmptyTlb = pool.newAccessor();
        r.r1 = load(withEmptyTlb, region, 0);
        r.r2 = load(withEmptyTlb, region, 1);
    }
}
