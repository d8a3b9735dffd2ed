package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import io.pagelab.store.MemoryStore;
import io.pagelab.worker.Counter;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description("A fault on a file waits for a frame that never comes, while the pool closes and so waits for that fault.")
@Outcome(id = "refused", expect = ACCEPTABLE, desc = "The close comes first, and the fault never waits.")
@Outcome(id = "ended", expect = ACCEPTABLE_INTERESTING, desc = "The close ends the wait.")
@Outcome(id = "outwaited", expect = FORBIDDEN, desc = "The waiter misses the close, and reclaims once its time is up.")
@State
public class WaiterVersusCloseStress {
    private static final int PAGES = TinyXnu.FRAMES + 1;

    private final TinyPool pool = TinyXnu.withWaitersThatBlock();
    private final Mapping region = pool.engine()
            .regions()
            .map((long) PAGES * TinyPool.PAGE_SIZE, new MemoryStore(new HeapMemory(), TinyPool.PAGE_SIZE, PAGES));
    private final Accessor waiter = pool.newAccessor();

    public WaiterVersusCloseStress() {
        for (int page = 0; page < TinyXnu.FRAMES; page++) {
            load(waiter, region, page);
        }
    }

    @Actor
    public void waiter(L_Result r) {
        Jitter.pause();
        try {
            load(waiter, region, TinyXnu.FRAMES);
        } catch (IllegalStateException thrown) {
            if (!String.valueOf(thrown.getMessage()).startsWith("the pool is clos")) {
                throw thrown;
            }
        }
        r.r1 = pool.count(Counter.EVICTIONS) > 0
                ? "outwaited"
                : pool.count(Counter.DIRECT_RECLAIMS) > 0 ? "ended" : "refused";
    }

    @Actor
    public void closer() {
        Jitter.pause();
        pool.engine().close();
    }
}
