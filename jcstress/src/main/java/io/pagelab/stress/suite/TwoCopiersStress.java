package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import io.pagelab.worker.Counter;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLLL_Result;

@JCStressTest
@Description("Two threads add 1 and 2 to a shared page that holds 10: one in the child, the other on either side.")
@Outcome(id = "11, 12, 1, sound", expect = ACCEPTABLE, desc = "On two sides, one copies and the other keeps the frame.")
@Outcome(id = "10, 13, 1, sound", expect = ACCEPTABLE, desc = "On one side, one copies and the other writes that copy.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@Outcome(id = "(?!11, 12|10, 13).*", expect = FORBIDDEN, desc = "A write is lost, or crosses over.")
@Outcome(id = ".*, [^1], sound", expect = FORBIDDEN, desc = "The page is copied twice, or not at all.")
@State
public class TwoCopiersStress {
    private final TinyPool pool = TinyPool.of(3);
    private final Accessor first = pool.newAccessor();
    private final Accessor second = pool.newAccessor();
    private final Mapping parent = pool.mapAnonymous(1);
    private final Mapping child;
    private final Mapping either;

    public TwoCopiersStress() {
        store(first, parent, 0, 10);
        child = pool.fork(parent);
        either = ThreadLocalRandom.current().nextBoolean() ? parent : child;
        // So that both find a free frame: an eviction would end the sharing without a copy.
        pool.engine().parts().workers().drainBatches();
    }

    @Actor
    public void onEitherSide() {
        Jitter.pause();
        first.getAndAdd(either, 0, 1);
    }

    @Actor
    public void inChild() {
        Jitter.pause();
        second.getAndAdd(child, 0, 2);
    }

    @Arbiter
    public void judge(LLLL_Result r) {
        r.r1 = load(first, parent, 0);
        r.r2 = load(first, child, 0);
        r.r3 = pool.count(Counter.COPIES_ON_WRITE);
        r.r4 = pool.audit();
    }
}
