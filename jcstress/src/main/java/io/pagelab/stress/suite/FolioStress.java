package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.space.Mapping;
import io.pagelab.space.Rights;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** A fault on a folio of two frames has to clear a range, because every other frame holds a single page. */
public final class FolioStress {
    private static final long OLD = 1;
    private static final long NEW = 2;

    private FolioStress() {}

    @JCStressTest
    @Description("One thread writes and reads a page while another moves it away and takes its frame for a folio.")
    @Outcome(id = "own bytes, own bytes, sound", expect = ACCEPTABLE, desc = "The write follows the page.")
    @Outcome(id = "foreign bytes, .*", expect = FORBIDDEN, desc = "The write is lost, or a read sees the folio.")
    @Outcome(id = ".*, foreign bytes, .*", expect = FORBIDDEN, desc = "The write lands in the folio.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstWrite {
        private static final int WRITES = 32;

        private final Chequered memory = new Chequered(4, 2);
        private final Route route = Route.any();

        @Actor
        public void writer(LLL_Result r) {
            boolean own = true;
            for (long value = OLD; value < OLD + WRITES; value++) {
                own &= route.read(memory.first, memory.singles, 0) == value;
                route.write(memory.first, memory.singles, 0, value + 1);
                Jitter.pause();
            }
            r.r1 = verdict(own);
        }

        @Actor
        public void faulter() {
            store(memory.second, memory.folios, 1, NEW);
        }

        @Arbiter
        public void judge(LLL_Result r) {
            r.r2 = verdict(load(memory.second, memory.folios, 0) == 0 && load(memory.second, memory.folios, 1) == NEW);
            r.r3 = memory.pool.audit();
        }
    }

    @JCStressTest
    @Description(
            "Two threads each clear a range for a folio, and may choose the same one or move pages into the other's.")
    @Outcome(id = "own bytes, own bytes, sound", expect = ACCEPTABLE, desc = "Each gets frames of its own.")
    @Outcome(id = "foreign bytes, .*", expect = FORBIDDEN, desc = "A page that was moved has lost its bytes.")
    @Outcome(id = ".*, foreign bytes, .*", expect = FORBIDDEN, desc = "The folios share a frame.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstFolio {
        private static final int SINGLES = 3;

        private final Chequered memory = new Chequered(7, SINGLES);

        @Actor
        public void first() {
            Jitter.pause();
            store(memory.first, memory.folios, 1, OLD);
        }

        @Actor
        public void second() {
            Jitter.pause();
            store(memory.second, memory.folios, 3, NEW);
        }

        @Arbiter
        public void judge(LLL_Result r) {
            boolean own = true;
            for (int single = 0; single < SINGLES; single++) {
                own &= load(memory.first, memory.singles, 2 * single) == OLD + single;
            }
            r.r1 = verdict(own);
            r.r2 = verdict(load(memory.first, memory.folios, 1) == OLD && load(memory.first, memory.folios, 3) == NEW);
            r.r3 = memory.pool.audit();
        }
    }

    private static String verdict(boolean own) {
        return own ? "own bytes" : "foreign bytes";
    }

    /** Pages 0, 2 and so on of {@code singles} are in the frames of those numbers, and the rest are free. */
    private static final class Chequered {
        final TinyPool pool;
        final Mapping singles;
        final Mapping folios;
        final Accessor first;
        final Accessor second;

        Chequered(int frames, int pages) {
            pool = TinyPool.of(frames);
            singles = pool.mapAnonymous(2 * pages);
            folios = pool.engine().regions().mapAnonymous(4 * PAGE_SIZE, 2 * PAGE_SIZE);
            first = pool.newAccessor();
            second = pool.newAccessor();
            for (int page = 0; page < 2 * pages; page++) {
                store(first, singles, page, OLD + page / 2);
            }
            for (long page = 1; page < 2L * pages; page += 2) {
                pool.engine().regions().setRights(singles, page * PAGE_SIZE, PAGE_SIZE, Rights.UNMAPPED);
            }
        }
    }
}
