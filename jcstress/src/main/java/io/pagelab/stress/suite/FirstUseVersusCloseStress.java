package io.pagelab.stress.suite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

@JCStressTest
@Description(
        "A thread uses a handle for the first time while another closes it, and again once the close has returned.")
@Outcome(id = "(used|refused), refused", expect = ACCEPTABLE, desc = "The closed handle admits nobody.")
@Outcome(id = ".*, used", expect = FORBIDDEN, desc = "The owner's admission outlives the close.")
@State
public class FirstUseVersusCloseStress {
    private static final PagePool POOL =
            PagePool.builder().frames(1).reclaimer("demand").store("memory").open();

    private final Handle handle = POOL.newHandle();
    private volatile boolean closed;

    @Actor
    public void owner(LL_Result r) {
        Jitter.pause();
        r.r1 = use();
        while (!closed) {
            Thread.onSpinWait();
        }
        r.r2 = use();
        handle.close(); // Only its owner's close retires it.
    }

    @Actor
    public void closer() {
        Jitter.pause();
        handle.close();
        closed = true;
    }

    private String use() {
        try {
            handle.faults();
            return "used";
        } catch (IllegalStateException | WrongThreadException refusal) {
            return "refused";
        }
    }
}
