package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLLL_Result;

@JCStressTest
@Description("One thread counts in two pages by turns, with hits or with faults, while another forks their space.")
@Outcome(id = "before or after, unchanged, all kept, sound", expect = ACCEPTABLE, desc = "The fork meets no write.")
@Outcome(
        id = "between, unchanged, all kept, sound",
        expect = ACCEPTABLE_INTERESTING,
        desc = "The fork falls between two writes.")
@Outcome(id = "torn, .*", expect = FORBIDDEN, desc = "The child has a write, but lacks an earlier one.")
@Outcome(id = ".*, changed, .*", expect = FORBIDDEN, desc = "A write of the parent reaches the child after the fork.")
@Outcome(id = ".*, lost, .*", expect = FORBIDDEN, desc = "The parent loses a write.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class WriteVersusForkStress {
    private final boolean faults = ThreadLocalRandom.current().nextInt(4) == 0;
    private final int laps = faults ? 16 : 256;
    private final TinyPool pool = TinyPool.of(faults ? 1 : 4);
    private final Mapping parent = pool.mapAnonymous(2);
    private final Accessor writer = pool.newAccessor();
    private final Accessor forker = pool.newAccessor();
    private final Route route = Route.any();
    private @Nullable Mapping child;
    private long first;
    private long second;

    @Actor
    public void writer() {
        Jitter.pause();
        for (int lap = 1; lap <= laps; lap++) {
            route.write(writer, parent, 0, lap);
            route.write(writer, parent, 1, lap);
        }
    }

    @Actor
    public void forker() {
        Jitter.pause();
        child = pool.fork(parent);
        first = load(forker, child, 0);
        second = load(forker, child, 1);
    }

    @Arbiter
    public void judge(LLLL_Result r) {
        Mapping copy = Objects.requireNonNull(child);
        if (first != second && first != second + 1) {
            r.r1 = "torn";
        } else {
            r.r1 = first == 0 || second == laps ? "before or after" : "between";
        }
        r.r4 = pool.audit();
        r.r2 = load(forker, copy, 0) == first && load(forker, copy, 1) == second ? "unchanged" : "changed";
        r.r3 = load(writer, parent, 0) == laps && load(writer, parent, 1) == laps ? "all kept" : "lost";
    }
}
