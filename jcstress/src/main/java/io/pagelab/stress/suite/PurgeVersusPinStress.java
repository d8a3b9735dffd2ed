package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.frame.FrameWords;
import io.pagelab.space.Mapping;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLLL_Result;

@JCStressTest
@Description("One thread pins a page of a volatile region while the scan purges it. Then the owner takes it back.")
@Outcome(
        id = "pinned 1, survived, 1 2, sound",
        expect = ACCEPTABLE,
        desc = "The scan sees the pin, and spares the region.")
@Outcome(
        id = "pinned 0, purged, 0 0, sound",
        expect = ACCEPTABLE,
        desc = "The purge wins; the pin gets a page of zeros.")
@Outcome(
        id = "pinned 1, purged, 0 0, sound",
        expect = ACCEPTABLE_INTERESTING,
        desc = "The pin comes in mid-purge and keeps its page, which goes when the region is taken back.")
@Outcome(id = "freed under the pin, .*", expect = FORBIDDEN, desc = "A pinned page loses its frame.")
@Outcome(id = ".*, purged, (1 .|. 2), .*", expect = FORBIDDEN, desc = "Part of a purged region is left.")
@Outcome(id = ".*, survived, (0 .|. 0), .*", expect = FORBIDDEN, desc = "A region that survived has lost a page.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class PurgeVersusPinStress {
    private final TinyPool pool = TinyXnu.stepped();
    private final Mapping region = pool.engine().regions().mapPurgeable((long) TinyXnu.FRAMES * TinyPool.PAGE_SIZE);
    private final Accessor owner = pool.newAccessor();
    private int frame;

    public PurgeVersusPinStress() {
        for (int page = 0; page < TinyXnu.FRAMES; page++) {
            store(owner, region, page, page + 1);
        }
        pool.engine().hints().makeVolatile(region);
    }

    @Actor
    public void scan() {
        Jitter.pause();
        pool.engine().daemons().runDue();
    }

    @Actor
    public void pinner() {
        Jitter.pause();
        frame = owner.pin(region, 0, false);
    }

    @Arbiter
    public void judge(LLLL_Result r) {
        r.r1 = FrameWords.isFree(pool.engine().parts().frames().words().get(frame))
                ? "freed under the pin"
                : "pinned " + owner.view(region, 0, frame).get(JAVA_BYTE, 0);
        owner.unpin(frame, false);
        r.r2 = pool.engine().hints().makeNonvolatile(region) ? "survived" : "purged";
        r.r3 = load(owner, region, 0) + " " + load(owner, region, 1);
        r.r4 = pool.audit();
    }
}
