package io.pagelab.stress.suite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.store.SlotBitmap;
import java.util.stream.IntStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("Two threads each take a swap slot, while one of them also trades the slot that it had for a new one.")
@Outcome(id = "3 held, 3 marked, 3 counted", expect = ACCEPTABLE, desc = "Three different slots are taken.")
@Outcome(id = "[12] held, .*", expect = FORBIDDEN, desc = "Two pages get one slot, and overwrite each other.")
@Outcome(id = "3 held, .*", expect = FORBIDDEN, desc = "A slot in use is marked free, or a freed one is lost.")
@State
public class SwapSlotStress {
    /** With none to spare, a lost slot would show as a hang and not as an outcome. */
    private static final int SLOTS = 8;

    private final SlotBitmap slots = new SlotBitmap(new HeapMemory(), SLOTS);
    private int traded = slots.allocate();
    private int ofTrader;
    private int ofTaker;

    @Actor
    public void trader() {
        Jitter.pause();
        slots.free(traded);
        traded = slots.allocate();
        ofTrader = slots.allocate();
    }

    @Actor
    public void taker() {
        Jitter.pause();
        ofTaker = slots.allocate();
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r1 = IntStream.of(traded, ofTrader, ofTaker).distinct().count() + " held";
        r.r2 = IntStream.range(0, SLOTS).filter(slots::isAllocated).count() + " marked";
        r.r3 = slots.used() + " counted";
    }
}
