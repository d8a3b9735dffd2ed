package io.pagelab.stress.suite;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.memory.IndexStack;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description("One thread pops the free stack while another pops twice and pushes the first frame back.")
@Outcome(id = "one owner each", expect = ACCEPTABLE, desc = "A pop that slept through the others tries again.")
@Outcome(id = "duplicated", expect = FORBIDDEN, desc = "A frame that is in use comes back onto the stack.")
@Outcome(id = "lost", expect = FORBIDDEN, desc = "A free frame drops off the stack.")
@State
public class FreeListAbaStress {
    private static final int FRAMES = 4;

    private final AtomicIntegerArray successors = new AtomicIntegerArray(new int[] {1, 2, 3, IndexStack.NONE});
    private final IndexStack stack = new IndexStack(new HeapMemory(), new SlowLinks());
    private int popped;
    private int kept;

    public FreeListAbaStress() {
        stack.push(0, FRAMES - 1);
    }

    @Actor
    public void popper() {
        popped = stack.pop(1);
    }

    @Actor
    public void shuffler() {
        int returned = stack.pop(1);
        kept = stack.pop(1);
        stack.push(returned, returned);
    }

    @Arbiter
    public void judge(L_Result r) {
        var owners = new Owners(FRAMES);
        owners.add(popped);
        owners.add(kept);
        int frame = stack.peek();
        for (int steps = 0; frame != IndexStack.NONE && steps <= FRAMES; steps++) {
            owners.add(frame);
            frame = successors.get(frame);
        }
        r.r1 = owners.toString();
    }

    /** Lets a pop doze between reading a link and its CAS, as it would on losing its processor. */
    private final class SlowLinks implements IndexStack.Links {
        @Override
        public int next(int index) {
            int next = successors.getOpaque(index);
            Jitter.pause();
            return next;
        }

        @Override
        public void setNext(int index, int next) {
            successors.setOpaque(index, next);
        }
    }
}
