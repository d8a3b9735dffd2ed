package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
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
@Description("One thread keeps writing a page through a cached translation while another saves and unmaps its region.")
@Outcome(
        id = "all written, last saved, sound",
        expect = ACCEPTABLE,
        desc = "The writes come first; the unmap saves them.")
@Outcome(
        id = "refused, last saved, sound",
        expect = ACCEPTABLE_INTERESTING,
        desc = "The unmap cuts in, and saves the last write that succeeded.")
@Outcome(id = ".*, last lost, .*", expect = FORBIDDEN, desc = "A write succeeds after the last save, and is lost.")
@Outcome(id = ".*, refused one saved, .*", expect = FORBIDDEN, desc = "A write that was refused takes effect.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class WriteVersusUnmapStress {
    private static final int WRITES = 64;

    private final TinyPool pool = TinyPool.of(1);
    private final BackedPage page = new BackedPage(pool);
    private final Accessor writer = pool.newAccessor();
    private final Route route = Route.any();
    private long lastWritten = 1;

    public WriteVersusUnmapStress() {
        store(writer, page.region(), 0, lastWritten);
        load(writer, page.region(), 0); // A fault fills no line of the TLB; the next access does.
    }

    @Actor
    public void writer(LLL_Result r) {
        Jitter.pause();
        try {
            for (; lastWritten < WRITES; lastWritten++) {
                route.write(writer, page.region(), 0, lastWritten + 1);
            }
            r.r1 = "all written";
        } catch (IllegalStateException e) {
            r.r1 = Refusal.of(e);
        }
    }

    @Actor
    public void unmapper() {
        Jitter.pause();
        pool.engine().regions().unmap(page.region(), true);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r2 = switch (Long.signum(page.stored() - lastWritten)) {
            case 0 -> "last saved";
            case 1 -> "refused one saved";
            default -> "last lost";
        };
        r.r3 = pool.audit();
    }
}
