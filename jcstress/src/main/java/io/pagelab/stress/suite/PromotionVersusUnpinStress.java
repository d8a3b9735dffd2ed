package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.frame.FrameWords;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** A page that is promoted under a read pin has two frames, and whoever lets go last must free the old one. */
public final class PromotionVersusUnpinStress {
    private PromotionVersusUnpinStress() {}

    @JCStressTest
    @Description("One thread drops its read pin on a page while another promotes the page.")
    @Outcome(id = "promoted, 1, sound", expect = ACCEPTABLE, desc = "One of the two frees the old frame.")
    @Outcome(id = "promoted, 0, .*", expect = FORBIDDEN, desc = "Each leaves the old frame to the other.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstPromoter {
        private final TieredPage page = new TieredPage(1);
        private final int frame = page.accessor.pin(page.region, 0, false);

        @Actor
        public void promoter(LLL_Result r) {
            Jitter.pause();
            r.r1 = page.promote() ? "promoted" : "refused";
        }

        @Actor
        public void reader() {
            Jitter.pause();
            page.accessor.unpin(frame, false);
        }

        @Arbiter
        public void judge(LLL_Result r) {
            r.r2 = page.freeFrames();
            r.r3 = page.pool.audit();
        }
    }

    @JCStressTest
    @Description("The last reader leaves a promoted page's old frame while a late writer marks and unmarks that frame.")
    @Outcome(id = "promoted, 1, sound", expect = ACCEPTABLE, desc = "The reader frees the old frame all the same.")
    @Outcome(id = "promoted, 0, .*", expect = FORBIDDEN, desc = "The old frame is kept, and writers wait for good.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstWaitingWriter {
        private static final int MARKS = 16;

        private final TieredPage page = new TieredPage(1);
        private final FrameWords words = page.pool.engine().parts().frames().words();
        private final int frame = page.accessor.pin(page.region, 0, false);
        private final boolean promoted = page.promote();

        @Actor
        public void writer() {
            for (int mark = 0; mark < MARKS; mark++) {
                words.markWanted(frame);
                words.clearWanted(frame);
            }
        }

        @Actor
        public void reader() {
            Jitter.pause();
            page.accessor.unpin(frame, false);
        }

        @Arbiter
        public void judge(LLL_Result r) {
            r.r1 = promoted ? "promoted" : "refused";
            r.r2 = page.freeFrames();
            r.r3 = page.pool.audit();
        }
    }
}
