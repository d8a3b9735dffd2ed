package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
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
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Description("Two threads each add 1 to a word 16 times, one by get-and-add and one by compare-and-set.")
@Outcome(id = "32, sound", expect = ACCEPTABLE, desc = "Every increment counts once.")
@Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "An increment is lost, or counts twice.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class AtomicIncrementStress {
    private static final int INCREMENTS = 16;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor adder = pool.newAccessor();
    private final Accessor swapper = pool.newAccessor();

    @Actor
    public void adder() {
        for (int done = 0; done < INCREMENTS; done++) {
            Jitter.pause();
            adder.getAndAdd(region, 0, 1);
        }
    }

    @Actor
    public void swapper() {
        for (int done = 0; done < INCREMENTS; ) {
            long seen = load(swapper, region, 0);
            Jitter.pause();
            if (swapper.compareAndExchange(region, 0, seen, seen + 1) == seen) {
                done++;
            }
        }
    }

    @Arbiter
    public void judge(LL_Result r) {
        r.r1 = load(adder, region, 0);
        r.r2 = pool.audit();
    }
}
