package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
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
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread reads a page while another keeps evicting it and filling its frame with another page.")
@Outcome(id = "own bytes, stayed, sound", expect = ACCEPTABLE, desc = "The reads end before the first eviction.")
@Outcome(
        id = "own bytes, reloaded, sound",
        expect = ACCEPTABLE_INTERESTING,
        desc = "The reader notices that its page has left, and faults it back in.")
@Outcome(id = "foreign bytes, .*", expect = FORBIDDEN, desc = "A read returns the bytes of the frame's next page.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class ReadVersusEvictStress {
    private static final int EVICTIONS = 16;
    private static final int READS = 1024;
    private static final long OWN = 1;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(2);
    private final Accessor reader = pool.newAccessor();
    private final Accessor rival = pool.newAccessor();
    private final Route route = Route.any();

    public ReadVersusEvictStress() {
        store(reader, region, 0, OWN);
    }

    @Actor
    public void rival() {
        for (int eviction = 0; eviction < EVICTIONS; eviction++) {
            Jitter.pause();
            load(rival, region, 1);
        }
    }

    @Actor
    public void reader(LLL_Result r) {
        boolean own = true;
        for (int read = 0; read < READS; read++) {
            own &= route.read(reader, region, 0) == OWN;
        }
        r.r1 = own ? "own bytes" : "foreign bytes";
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r2 = pool.count(Counter.REFAULTS) == 0 ? "stayed" : "reloaded";
        r.r3 = pool.audit();
    }
}
