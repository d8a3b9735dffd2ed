package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

@JCStressTest
@Description("One thread reads a word twice under a pin while another changes it from 0 to 1.")
@Outcome(id = "0, 0, sound", expect = ACCEPTABLE, desc = "The pin wins; the writer waits for it.")
@Outcome(id = "1, 1, sound", expect = ACCEPTABLE, desc = "The writer wins; the pin sees its word.")
@Outcome(id = "(0, 1|1, 0), .*", expect = FORBIDDEN, desc = "The page changes under a pin.")
@Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
@State
public class PinVersusWriteStress {
    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor pinner = pool.newAccessor();
    private final Accessor writer = pool.newAccessor();

    public PinVersusWriteStress() {
        load(pinner, region, 0);
    }

    @Actor
    public void pinner(LLL_Result r) {
        Jitter.pause();
        int frame = pinner.pin(region, 0, false);
        MemorySegment page = pinner.view(region, 0, frame);
        r.r1 = page.get(ValueLayout.JAVA_BYTE, 0);
        Jitter.pause();
        VarHandle.loadLoadFence(); // Or the compiler would reuse the first load.
        r.r2 = page.get(ValueLayout.JAVA_BYTE, 0);
        pinner.unpin(frame, false);
    }

    @Actor
    public void writer() {
        Jitter.pause();
        store(writer, region, 0, 1);
    }

    @Arbiter
    public void judge(LLL_Result r) {
        r.r3 = pool.audit();
    }
}
