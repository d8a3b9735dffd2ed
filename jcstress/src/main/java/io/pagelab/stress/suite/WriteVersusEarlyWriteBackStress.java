package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.spi.ReclaimPass;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread changes a dirty page from 1 to 2 while a policy writes it back early. Then it is flushed.")
@Outcome(id = "2, 2, sound", expect = ACCEPTABLE, desc = "The write comes first; the write-back saves it.")
@Outcome(id = "1, 2, sound", expect = ACCEPTABLE, desc = "The write dirties the page again; the flush saves it.")
@Outcome(id = "0, 2, sound", expect = ACCEPTABLE_INTERESTING, desc = "The writer holds the page; the policy passes.")
@Outcome(id = "., [01], .*", expect = FORBIDDEN, desc = "The page is marked clean, and the write never saved.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class WriteVersusEarlyWriteBackStress {
    private final TinyPool pool = TinyPool.of(1);
    private final BackedPage page = new BackedPage(pool);
    private final Accessor writer = pool.newAccessor();
    private final ReclaimPass pass = pool.newScan();

    public WriteVersusEarlyWriteBackStress() {
        store(writer, page.region(), 0, 1);
    }

    @Actor
    public void writer() {
        Jitter.pause();
        store(writer, page.region(), 0, 2);
    }

    @Actor
    public void policy(LLL_Result r) {
        pass.writeBack(0);
        r.r1 = page.stored();
    }

    @Arbiter
    public void judge(LLL_Result r) {
        pool.engine().regions().flush(page.region());
        r.r2 = page.stored();
        r.r3 = pool.audit();
    }
}
