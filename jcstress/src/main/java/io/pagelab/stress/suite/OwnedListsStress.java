package io.pagelab.stress.suite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.frame.Frames;
import io.pagelab.policy.OwnedLists;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description("Two threads each submit a frame to a policy's list, become its owner and take the coldest frame off it.")
@Outcome(id = "one owner each", expect = ACCEPTABLE, desc = "Each frame is taken once, or is still on the list.")
@Outcome(id = "duplicated", expect = FORBIDDEN, desc = "Both take one victim, or the list gains a cycle.")
@Outcome(id = "lost", expect = FORBIDDEN, desc = "A frame drops off the list, and is never a victim.")
@State
public class OwnedListsStress {
    private static final int FRAMES = 4;
    private static final int LIST = 0;

    private final OwnedLists lists = new OwnedLists(TinyPool.of(FRAMES).engine().view(), 1, _ -> LIST);
    private int firstVictim;
    private int secondVictim;

    public OwnedListsStress() {
        lists.submit(0);
        lists.submit(1);
    }

    @Actor
    public void first() {
        Jitter.pause();
        lists.submit(2);
        firstVictim = takeColdest();
    }

    @Actor
    public void second() {
        Jitter.pause();
        lists.submit(3);
        secondVictim = takeColdest();
    }

    @Arbiter
    public void judge(L_Result r) {
        var owners = new Owners(FRAMES);
        owners.add(firstVictim);
        owners.add(secondVictim);
        for (int taken = 0; taken < FRAMES; taken++) {
            owners.add(takeColdest());
        }
        r.r1 = owners.toString();
    }

    /** Goes without a frame if the list is empty or its owner has stalled. */
    private int takeColdest() {
        if (!lists.tryOwn()) {
            return Frames.NONE;
        }
        int frame = lists.coldest(LIST);
        if (frame != Frames.NONE) {
            lists.remove(frame);
        }
        lists.disown();
        return frame;
    }
}
