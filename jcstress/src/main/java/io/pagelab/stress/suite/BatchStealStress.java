package io.pagelab.stress.suite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.frame.FrameBatch;
import io.pagelab.frame.Frames;
import io.pagelab.frame.FreeList;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description(
        "One thread takes a frame from its batch, or refills it, and gives one back, while another steals the batch twice.")
@Outcome(id = "one owner each", expect = ACCEPTABLE, desc = "Each frame ends in the batch, on the list or in use.")
@Outcome(id = "duplicated", expect = FORBIDDEN, desc = "The owner and the thief both get a frame.")
@Outcome(id = "lost", expect = FORBIDDEN, desc = "Neither gets a frame.")
@State
public class BatchStealStress {
    private static final int FRAMES = 8;
    private static final int STEALS = 2;

    private final FreeList freeList = new FreeList(new HeapMemory(), 0, FRAMES);
    private final FrameBatch batch = new FrameBatch(freeList, new FrameBatch.Sizes(3, 4));
    private final int early = batch.refill(0);
    private int late;

    @Actor
    public void owner() {
        Jitter.pause();
        int frame = batch.take();
        late = frame == Frames.NONE ? batch.refill(0) : frame;
        batch.give(early);
    }

    @Actor
    public void thief() {
        for (int steal = 0; steal < STEALS; steal++) {
            Jitter.pause();
            batch.drain();
        }
    }

    @Arbiter
    public void judge(L_Result r) {
        var owners = new Owners(FRAMES);
        owners.add(late);
        batch.forEach(owners::add);
        freeList.forEach(owners::add);
        r.r1 = owners.toString();
    }
}
