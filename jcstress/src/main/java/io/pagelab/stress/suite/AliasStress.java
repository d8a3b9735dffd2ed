package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description(
        "One thread reads a file's page through a second mapping, while another gives the only frame to a page of 7.")
@Outcome(id = "the file's, 2, sound", expect = ACCEPTABLE, desc = "The alias leaves with its frame, and comes back.")
@Outcome(id = "another's, .*", expect = FORBIDDEN, desc = "A read goes through an alias to the frame's next page.")
@Outcome(
        id = ".*, [^2], .*",
        expect = FORBIDDEN,
        desc = "An alias outlives its frame, and misses the file's next write.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class AliasStress {
    private static final int READS = 8;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping file = new BackedPage(pool).region();
    private final Mapping other = pool.mapAnonymous(1);
    private final Accessor reader = pool.newAccessor();
    private final Accessor evictor = pool.newAccessor();
    private final Route route = Route.any();
    private final Mapping alias;

    public AliasStress() {
        boolean isPrivate = ThreadLocalRandom.current().nextBoolean();
        alias = pool.engine().regions().mapAgain(file.space(), file, 0, PAGE_SIZE, isPrivate);
        store(evictor, file, 0, 1);
    }

    @Actor
    public void reader(LLL_Result r) {
        Jitter.pause();
        boolean right = true;
        for (int read = 0; read < READS; read++) {
            right &= route.read(reader, alias, 0) == 1;
        }
        r.r1 = right ? "the file's" : "another's";
    }

    @Actor
    public void evictor() {
        Jitter.pause();
        store(evictor, other, 0, 7);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = pool.audit();
        store(evictor, file, 0, 2);
        r.r2 = load(reader, alias, 0);
    }
}
