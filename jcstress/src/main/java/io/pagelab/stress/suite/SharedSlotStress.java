package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.memory.Memory;
import io.pagelab.store.MemoryStore;
import io.pagelab.store.SharedSlots;
import io.pagelab.store.SlotBitmap;
import io.pagelab.store.SwapArea;
import java.nio.ByteBuffer;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("Both owners of a slot that holds 1 read it, free it, and write a page of 7 to whichever slot is free.")
@Outcome(id = "1, 1, 2", expect = ACCEPTABLE, desc = "The last to leave frees the slot.")
@Outcome(id = "1, 1, 3", expect = FORBIDDEN, desc = "Each leaves the slot to the other.")
@Outcome(id = "1, 1, 1", expect = FORBIDDEN, desc = "Both free it, the second under the first one's new page.")
@Outcome(id = "(?!1, 1,).*", expect = FORBIDDEN, desc = "It is freed and reused while an owner still reads it.")
@State
public class SharedSlotStress {
    private static final int SLOTS = 3;

    private final Memory memory = new HeapMemory();
    private final SharedSlots slots = new SharedSlots(
            new SwapArea(new MemoryStore(memory, PAGE_SIZE, SLOTS), new SlotBitmap(memory, SLOTS)),
            memory,
            PAGE_SIZE,
            SLOTS);
    private final int shared = slots.write(pageOf(1));

    public SharedSlotStress() {
        slots.share(shared, 1);
    }

    @Actor
    public void first(LLL_Result r) {
        r.r1 = readAndLeave();
    }

    @Actor
    public void second(LLL_Result r) {
        r.r2 = readAndLeave();
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = slots.used();
    }

    private long readAndLeave() {
        ByteBuffer page = pageOf(0);
        Jitter.pause();
        slots.read(shared, page);
        slots.free(shared);
        slots.write(pageOf(7));
        return page.getLong(0);
    }

    private static ByteBuffer pageOf(long word) {
        return ByteBuffer.allocate(PAGE_SIZE).putLong(0, word);
    }
}
