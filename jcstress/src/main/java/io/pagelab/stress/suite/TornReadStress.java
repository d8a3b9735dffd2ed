package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

@JCStressTest
@Description("One thread reads a page without a lock while another keeps changing both its ends.")
@Outcome(id = "one version", expect = ACCEPTABLE, desc = "No write falls between the reads.")
@Outcome(
        id = "several versions",
        expect = ACCEPTABLE_INTERESTING,
        desc = "Reads and writes interleave, and every read is whole.")
@Outcome(id = "torn copy", expect = FORBIDDEN, desc = "A copy holds parts of two versions.")
@Outcome(id = "unfinished word", expect = FORBIDDEN, desc = "A load returns what a writer had not yet released.")
@State
public class TornReadStress {
    private static final int WRITES = 16;
    private static final int READS = 64;
    private static final int LAST_WORD = PAGE_SIZE - Long.BYTES;
    private static final long UNFINISHED = -1;

    private final TinyPool pool = TinyPool.of(1);
    private final Mapping region = pool.mapAnonymous(1);
    private final Accessor reader = pool.newAccessor();
    private final Accessor writer = pool.newAccessor();

    public TornReadStress() {
        load(reader, region, 0);
    }

    @Actor
    public void writer() {
        for (long version = 1; version <= WRITES; version++) {
            Jitter.pause();
            int frame = writer.pin(region, 0, true);
            MemorySegment page = writer.view(region, 0, frame);
            page.set(ValueLayout.JAVA_LONG_UNALIGNED, 0, UNFINISHED);
            page.set(ValueLayout.JAVA_LONG_UNALIGNED, LAST_WORD, version);
            Jitter.pause();
            page.set(ValueLayout.JAVA_LONG_UNALIGNED, 0, version);
            writer.unpin(frame, true);
        }
    }

    @Actor
    public void reader(L_Result r) {
        r.r1 = readRepeatedly();
    }

    private String readRepeatedly() {
        ByteBuffer copy = ByteBuffer.allocate(PAGE_SIZE);
        long first = load(reader, region, 0);
        long latest = first;
        for (int read = 0; read < READS && latest != UNFINISHED; read++) {
            reader.read(region, 0, copy.array(), 0, PAGE_SIZE);
            if (copy.getLong(0) != copy.getLong(LAST_WORD)) {
                return "torn copy";
            }
            Jitter.pause();
            latest = load(reader, region, 0);
        }
        if (latest == UNFINISHED) {
            return "unfinished word";
        }
        return latest == first ? "one version" : "several versions";
    }
}
