package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.evict.Scan;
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
@Description("One side writes 2 to a shared page that holds 1, while another thread evicts the shared frame.")
@Outcome(
        id = "2, 1, copied, sound",
        expect = ACCEPTABLE,
        desc = "The copy comes first, and leaves one mapper to evict.")
@Outcome(
        id = "2, 1, loaded, sound",
        expect = ACCEPTABLE,
        desc = "The eviction comes first, and each side loads the page from the slot that they share.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@Outcome(
        id = "(?!2, 1,).*",
        expect = FORBIDDEN,
        desc = "The write is lost or crosses over, or the other side loses its page.")
@State
public class EvictVersusCopyStress {
    private final TinyPool pool = TinyPool.of(2);
    private final Accessor writer = pool.newAccessor();
    private final Scan scan = pool.newScan();
    private final Route route = Route.any();
    private final Mapping written;
    private final Mapping other;

    /** If the parent writes, the frame also changes its owner. */
    public EvictVersusCopyStress() {
        Mapping parent = pool.mapAnonymous(1);
        store(writer, parent, 0, 1);
        Mapping child = pool.fork(parent);
        boolean parentWrites = ThreadLocalRandom.current().nextBoolean();
        written = parentWrites ? parent : child;
        other = parentWrites ? child : parent;
    }

    @Actor
    public void writer() {
        Jitter.pause();
        route.write(writer, written, 0, 2);
    }

    @Actor
    public void evictor() {
        Jitter.pause();
        scan.reclaim(1, 0, 0);
    }

    @Arbiter
    public void judge(LLLL_Result r) {
        r.r3 = pool.count(Counter.COPIES_ON_WRITE) > 0 ? "copied" : "loaded";
        r.r4 = pool.audit();
        r.r1 = load(writer, written, 0);
        r.r2 = load(writer, other, 0);
    }
}
