package io.pagelab.stress.suite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.fit.Runs;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("Two threads take overlapping runs of free frames, and each gives back another run.")
@Outcome(id = "taken, refused, sound", expect = ACCEPTABLE, desc = "The lower run wins.")
@Outcome(
        id = "refused, taken, sound",
        expect = ACCEPTABLE,
        desc = "The higher run wins, and the other is put back whole.")
@Outcome(id = "taken, taken, .*", expect = FORBIDDEN, desc = "A frame has two owners.")
@Outcome(id = "refused, refused, .*", expect = FORBIDDEN, desc = "Both give up on free frames.")
@Outcome(id = ".*, frames lost", expect = FORBIDDEN, desc = "The loser keeps part of its run.")
@Outcome(id = ".*, stale tree", expect = FORBIDDEN, desc = "An old sum stays in the tree, and misleads later searches.")
@State
public class RunsStress {
    private static final int FRAMES = 256;
    private static final int LENGTH = 48;

    private final Runs runs = new Runs(new HeapMemory(), FRAMES);

    public RunsStress() {
        runs.add(0, 128);
    }

    /** Its run straddles two words of the bitmap. */
    @Actor
    public void lower(LLL_Result r) {
        r.r1 = take(32);
        runs.add(128, LENGTH);
    }

    @Actor
    public void higher(LLL_Result r) {
        r.r2 = take(64);
        runs.add(192, LENGTH);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        int free = 0;
        for (int frame = 0; frame < FRAMES; frame++) {
            free += runs.contains(frame) ? 1 : 0;
        }
        try {
            runs.checkInvariants();
            r.r3 = free == 128 + LENGTH ? "sound" : "frames lost";
        } catch (IllegalStateException broken) {
            r.r3 = "stale tree";
        }
    }

    private String take(int start) {
        Jitter.pause();
        return runs.tryRemove(start, LENGTH) ? "taken" : "refused";
    }
}
