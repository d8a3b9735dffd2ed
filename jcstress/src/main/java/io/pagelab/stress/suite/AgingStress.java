package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.policy.mglru.Mglru;
import io.pagelab.policy.mglru.MglruSettings;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import java.util.stream.IntStream;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;
import org.openjdk.jcstress.infra.results.L_Result;

/** MGLRU's aging walks the page tables and relabels frames without holding either. */
public final class AgingStress {
    private AgingStress() {}

    private static TinyPool mglruPool(int frames) {
        return TinyPool.withPolicy(frames, view -> new Mglru(view, MglruSettings.DEFAULT));
    }

    @JCStressTest
    @Description("One thread loads from each page of a table, from the last to the first, while MGLRU ages that table.")
    @Outcome(id = "all promoted", expect = ACCEPTABLE, desc = "The loads come first; the walk sees them all.")
    @Outcome(id = "all left", expect = ACCEPTABLE, desc = "The walk comes first; the bits wait for the next.")
    @Outcome(
            id = "some of each",
            expect = ACCEPTABLE_INTERESTING,
            desc = "The two cross, and every load is seen or still recorded.")
    @Outcome(id = "lost", expect = FORBIDDEN, desc = "A page in use grows old with its accessed bit clear.")
    @Outcome(id = "doubled", expect = FORBIDDEN, desc = "A page is promoted, and keeps the bit that earned it.")
    @State
    public static class AgainstAccess {
        /** With fewer young pages, the Bloom filter would keep the second walk out of the table. */
        private static final int PAGES = 64;

        private final TinyPool pool = mglruPool(PAGES);
        private final Mglru mglru = (Mglru) pool.engine().policy();
        private final Mapping region = pool.mapAnonymous(PAGES);
        private final Accessor reader = pool.newAccessor();

        /** Faults the pages in, uses them, and leaves them one generation old. */
        public AgainstAccess() {
            loadAll();
            loadAll();
            mglru.age();
        }

        @Actor
        public void reader() {
            Jitter.pause();
            loadAll();
        }

        @Actor
        public void aging() {
            Jitter.pause();
            mglru.age();
        }

        @Arbiter
        public void judge(L_Result r) {
            int promotions = 0;
            for (int page = 0; page < PAGES; page++) {
                long entry = pool.entry(region, page);
                boolean promoted = mglru.ageOf(Entry.frame(entry)) == 1;
                if (promoted == ((entry & Entry.ACCESSED) != 0)) {
                    r.r1 = promoted ? "doubled" : "lost";
                    return;
                }
                promotions += promoted ? 1 : 0;
            }
            r.r1 = switch (promotions) {
                case 0 -> "all left";
                case PAGES -> "all promoted";
                default -> "some of each";
            };
        }

        private void loadAll() {
            for (int page = PAGES - 1; page >= 0; page--) {
                load(reader, region, page);
            }
        }
    }

    @JCStressTest
    @Description("MGLRU promotes pages that were used while another thread unmaps them.")
    @Outcome(id = "unlabelled, sound", expect = ACCEPTABLE, desc = "A promotion that comes too late does nothing.")
    @Outcome(id = "labelled, .*", expect = FORBIDDEN, desc = "A free frame is given a generation.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstUnmap {
        private static final int PAGES = 8;

        private final TinyPool pool = mglruPool(PAGES);
        private final Mglru mglru = (Mglru) pool.engine().policy();
        private final Mapping region = pool.mapAnonymous(PAGES);

        public AgainstUnmap() {
            Accessor reader = pool.newAccessor();
            for (int page = 0; page < PAGES; page++) {
                load(reader, region, page);
                load(reader, region, page); // The access that faults sets no bit.
            }
        }

        @Actor
        public void unmapper() {
            Jitter.pause();
            pool.engine().regions().unmap(region, false);
        }

        @Actor
        public void aging() {
            Jitter.pause();
            mglru.age();
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r1 = IntStream.range(0, PAGES).allMatch(frame -> mglru.ageOf(frame) < 0) ? "unlabelled" : "labelled";
            r.r2 = pool.audit();
        }
    }
}
