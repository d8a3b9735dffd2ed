package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.worker.Counter;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread reads a page while another keeps moving it between tiers and wiping the frame that it left.")
@Outcome(id = "own bytes, moved, sound", expect = ACCEPTABLE, desc = "The reads follow the page through every move.")
@Outcome(
        id = "own bytes, held, sound",
        expect = ACCEPTABLE_INTERESTING,
        desc = "A read that kept failing pins the page, which holds a move back.")
@Outcome(
        id = "foreign bytes, .*",
        expect = FORBIDDEN,
        desc = "A read returns bytes of a frame that the page is not in.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class ReadVersusMoveStress {
    private static final int ROUNDS = 16;
    private static final int READS = 1024;
    private static final long OWN = 1;

    private final TieredPage page = new TieredPage(OWN);
    private final Route route = Route.any();

    @Actor
    public void mover() {
        for (int round = 0; round < ROUNDS; round++) {
            Jitter.pause();
            page.promote();
            page.wipeFreeFrames();
            page.demote();
            page.wipeFreeFrames();
        }
    }

    @Actor
    public void reader(LLL_Result r) {
        boolean own = true;
        for (int read = 0; read < READS; read++) {
            own &= route.read(page.accessor, page.region, 0) == OWN;
        }
        r.r1 = own ? "own bytes" : "foreign bytes";
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r2 = page.pool.count(Counter.PROMOTIONS) == ROUNDS ? "moved" : "held";
        r.r3 = page.pool.audit();
    }
}
