package io.pagelab.stress.suite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.memory.Patience;
import io.pagelab.record.AccessRing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description("One thread adds accesses to a recording's ring of two slots, while another drains it and then seals it.")
@Outcome(id = "none|all", expect = ACCEPTABLE, desc = "The seal comes before or after the accesses.")
@Outcome(id = "the first ones", expect = ACCEPTABLE_INTERESTING, desc = "It comes among them.")
@Outcome(id = "garbled", expect = FORBIDDEN, desc = "A slot is read half written, or overwritten before it is read.")
@Outcome(id = "lost", expect = FORBIDDEN, desc = "An access with a valid ticket never arrives, or a void one does.")
@State
public class AccessRingStress {
    private static final int ACCESSES = 6;
    private static final int DRAINS_BEFORE_SEAL = 24;
    private static final long WAIT_LIMIT = TimeUnit.SECONDS.toNanos(20);

    private final AccessRing ring = new AccessRing(2, WAIT_LIMIT);
    private int arrived;
    private boolean garbled;

    @Actor
    public void adder() {
        Jitter.pause();
        for (int number = 1; number <= ACCESSES; number++) {
            ring.add(number, number, number % 2 == 0, number);
        }
    }

    @Actor
    public void drainer() {
        for (int drain = 0; drain < DRAINS_BEFORE_SEAL; drain++) {
            drain();
        }
        ring.seal();
        var patience = new Patience(WAIT_LIMIT);
        while (!ring.isFinished() && patience.pause()) {
            drain();
        }
    }

    @Arbiter
    public void judge(L_Result r) {
        drain();
        if (garbled) {
            r.r1 = "garbled";
        } else if (!ring.isFinished()) {
            r.r1 = "lost";
        } else {
            r.r1 = arrived == 0 ? "none" : arrived == ACCESSES ? "all" : "the first ones";
        }
    }

    private void drain() {
        try {
            ring.drainTo((region, page, write, nanos) -> {
                int number = ++arrived;
                garbled |= region != number || page != number || write != (number % 2 == 0) || nanos != number;
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
