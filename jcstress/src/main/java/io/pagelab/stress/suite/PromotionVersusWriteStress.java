package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description(
        "One thread counts to 256 in a page while another keeps promoting and demoting it, at times under a read pin.")
@Outcome(id = "256, 1, sound", expect = ACCEPTABLE, desc = "Every write moves with its page, and one frame is free.")
@Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "A write lands in the frame that the page has left.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class PromotionVersusWriteStress {
    private static final int WRITES = 256;
    private static final int ROUNDS = 16;

    private final TieredPage page = new TieredPage(0);
    private final Accessor pinner = page.pool.newAccessor();
    private final Route route = Route.any();

    @Actor
    public void writer() {
        for (int write = 0; write < WRITES; write++) {
            route.write(page.accessor, page.region, 0, load(page.accessor, page.region, 0) + 1);
        }
    }

    @Actor
    public void mover() {
        for (int round = 0; round < ROUNDS; round++) {
            Jitter.pause();
            if (round % 2 == 0) {
                page.promote();
            } else {
                int frame = pinner.pin(page.region, 0, false);
                page.promote();
                pinner.unpin(frame, false);
            }
            page.demote();
        }
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = page.pool.audit();
        r.r1 = load(page.accessor, page.region, 0);
        r.r2 = page.freeFrames();
    }
}
