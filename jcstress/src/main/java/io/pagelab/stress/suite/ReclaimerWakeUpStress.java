package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.reclaim.ReclaimerDriver;
import io.pagelab.space.Mapping;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.Reclaimer;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description(
        "A fault takes a free frame and wakes the reclaimer, which is answering an earlier wake-up and about to sleep.")
@Outcome(id = "seen at once", expect = ACCEPTABLE, desc = "The running reclaimer sees that the frame has gone.")
@Outcome(id = "woken again", expect = ACCEPTABLE, desc = "The wake-up is kept, and the next step sees it.")
@Outcome(id = "missed", expect = FORBIDDEN, desc = "The reclaimer sleeps on while frames run short.")
@State
public class ReclaimerWakeUpStress {
    private static final int FRAMES = 2;

    private final Watcher watcher = new Watcher();
    private final TinyPool pool = TinyPool.withReclaimer(FRAMES, watcher);
    private final ReclaimerDriver driver = pool.engine().daemons().get(0);
    private final Mapping region = pool.mapAnonymous(FRAMES);
    private final Accessor faulter = pool.newAccessor();

    public ReclaimerWakeUpStress() {
        load(faulter, region, 0);
    }

    @Actor
    public void faulter() {
        Jitter.pause();
        load(faulter, region, 1);
    }

    @Actor
    public void reclaimer() {
        Jitter.pause();
        driver.runDue();
    }

    @Arbiter
    public void judge(L_Result r) {
        if (watcher.lastSeenFree == 0) {
            r.r1 = "seen at once";
        } else {
            driver.runDue();
            r.r1 = watcher.lastSeenFree == 0 ? "woken again" : "missed";
        }
    }

    /** Asks to be woken by every fault, notes how many frames are free, and goes back to sleep. */
    private static final class Watcher implements Reclaimer {
        int lastSeenFree = FRAMES;

        @Override
        public int reserve() {
            return 0;
        }

        @Override
        public int directTarget() {
            return 1;
        }

        @Override
        public boolean worksInBackground() {
            return true;
        }

        @Override
        public boolean shouldWake(int freeFrames) {
            return true;
        }

        @Override
        public long step(ReclaimHost host, long nowNanos) {
            lastSeenFree = host.freeFrames();
            Jitter.pause(); // A real step takes time too.
            return UNTIL_WOKEN;
        }
    }
}
