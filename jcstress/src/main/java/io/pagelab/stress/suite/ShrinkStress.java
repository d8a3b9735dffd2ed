package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.config.Config;
import io.pagelab.design.PoolSpec;
import io.pagelab.design.ReclaimPlan;
import io.pagelab.frame.Bank;
import io.pagelab.reclaim.Demand;
import io.pagelab.space.Mapping;
import io.pagelab.zone.Resizer;
import io.pagelab.zone.ZoneKeys;
import io.pagelab.zone.ZonedDesign;
import java.nio.file.Path;
import java.time.Duration;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Description("One thread counts in three pages while another takes a section away and wipes it, as the system would.")
@Outcome(id = "every count, sound", expect = ACCEPTABLE, desc = "Each page leaves the section before its memory does.")
@Outcome(id = "lost, .*", expect = FORBIDDEN, desc = "A page is left in, or is given, a frame that has no memory.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class ShrinkStress {
    private static final int FRAMES = 2;
    private static final int PAGES = 3;
    private static final int ROUNDS = 4;
    private static final Config SECTIONS_OF_A_FRAME = Config.EMPTY
            .with(ZoneKeys.MAX_MEMORY, (long) FRAMES * PAGE_SIZE)
            .with(ZoneKeys.SECTION_SIZE, (long) PAGE_SIZE);
    private static final PoolSpec SPEC =
            new PoolSpec(SECTIONS_OF_A_FRAME, FRAMES, PAGE_SIZE, null, Path.of(""), 0, 1, null);

    private final TinyPool pool = TinyPool.withDesign(
            FRAMES, TinyPool::coldClock, new ZonedDesign(SPEC, (frames, _) -> ReclaimPlan.of(new Demand(), 0, frames)));
    private final Mapping region = pool.mapAnonymous(PAGES);
    private final Accessor accessor = pool.newAccessor();

    @Actor
    public void shrinker() {
        Jitter.pause();
        Resizer.of(pool.engine().parts().rules()).resize(1, Duration.ofSeconds(20));
        Bank bank = pool.engine().parts().frames().home();
        bank.bytes().zero(bank.sections().isManaged(0) ? 1 : 0, PAGE_SIZE);
    }

    @Actor
    public void counter() {
        for (int step = 0; step < ROUNDS * PAGES; step++) {
            store(accessor, region, step % PAGES, load(accessor, region, step % PAGES) + 1);
            Jitter.pause();
        }
    }

    @Arbiter
    public void judge(LL_Result r) {
        r.r2 = pool.audit();
        r.r1 = "every count";
        for (int page = 0; page < PAGES; page++) {
            if (load(accessor, region, page) != ROUNDS) {
                r.r1 = "lost";
            }
        }
    }
}
