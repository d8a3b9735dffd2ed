package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import io.pagelab.worker.Counter;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLLL_Result;

@JCStressTest
@Description("Two threads fault on one page, and each adds 1 to it.")
@Outcome(
        id = {"0, 1, 1 load, sound", "1, 0, 1 load, sound"},
        expect = ACCEPTABLE,
        desc = "One loads the page; the other uses that copy.")
@Outcome(id = "0, 0, .*", expect = FORBIDDEN, desc = "Each works on a copy of its own, so an update is lost.")
@Outcome(id = ".*, 2 loads, .*", expect = FORBIDDEN, desc = "The page is loaded twice.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class TwoFaultsStress {
    private final TinyPool pool = TinyPool.of(2);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor first = pool.newAccessor();
    private final Accessor second = pool.newAccessor();
    private final long earlierLoads;

    public TwoFaultsStress() {
        pool.perhapsMakeEvicted(first, region);
        earlierLoads = pool.count(Counter.FAULTS);
    }

    @Actor
    public void first(LLLL_Result r) {
        Jitter.pause();
        r.r1 = first.getAndAdd(region, 0, 1);
    }

    @Actor
    public void second(LLLL_Result r) {
        Jitter.pause();
        r.r2 = second.getAndAdd(region, 0, 1);
    }

    @Arbiter
    public void judge(LLLL_Result r) {
        long loads = pool.count(Counter.FAULTS) - earlierLoads;
        r.r3 = loads == 1 ? "1 load" : loads + " loads";
        r.r4 = pool.audit();
    }
}
