package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description("Round after round, each of two threads writes its own page and then reads the other's.")
@Outcome(id = "one after the other", expect = ACCEPTABLE, desc = "In every round, one thread saw the other's write.")
@Outcome(id = "both saw", expect = ACCEPTABLE_INTERESTING, desc = "In some round, both wrote before either read.")
@Outcome(id = "both missed", expect = FORBIDDEN, desc = "A read missed a write that had already returned.")
@State
public class StoreBufferingStress {
    private static final int ROUNDS = 64;
    private static final int LONGEST_WAIT = 200;

    /** Far enough apart that the two entries are in different cache lines. */
    private static final int[] PAGES = {0, 64};

    private final TinyPool pool = TinyPool.of(16);
    private final Mapping region = pool.mapAnonymous(PAGES[1] + 1);
    private final Accessor[] accessors = {pool.newAccessor(), pool.newAccessor()};
    private final long[][] seen = new long[2][ROUNDS + 1];
    private final AtomicIntegerArray reached = new AtomicIntegerArray(2);

    @Actor
    public void first() {
        writeThenRead(0);
    }

    @Actor
    public void second() {
        writeThenRead(1);
    }

    @Arbiter
    public void judge(L_Result r) {
        r.r1 = "one after the other";
        for (int round = 1; round <= ROUNDS; round++) {
            if (seen[0][round] < round && seen[1][round] < round) {
                r.r1 = "both missed";
                return;
            }
            if (seen[0][round] >= round && seen[1][round] >= round) {
                r.r1 = "both saw";
            }
        }
    }

    private void writeThenRead(int self) {
        for (int round = 1; round <= ROUNDS; round++) {
            // The window is a few nanoseconds, so the two start each round together if they can.
            reached.setOpaque(self, round);
            for (int spins = 0; spins < LONGEST_WAIT && reached.getOpaque(1 - self) < round; spins++) {
                Thread.onSpinWait();
            }
            store(accessors[self], region, PAGES[self], round);
            seen[self][round] = load(accessors[self], region, PAGES[1 - self]);
        }
    }
}
