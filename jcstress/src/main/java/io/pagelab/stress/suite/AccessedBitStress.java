package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.evict.PolicyView;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.spi.Policy;
import io.pagelab.table.Entry;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A hit records itself in a page table entry that other threads change too. */
public final class AccessedBitStress {
    private AccessedBitStress() {}

    @JCStressTest
    @Description("One thread loads from a page while the hand takes the record of an earlier copy from the same entry.")
    @Outcome(id = "load taken, copy taken", expect = ACCEPTABLE, desc = "The hand sees both uses.")
    @Outcome(id = "load left, copy taken", expect = ACCEPTABLE, desc = "The load is left for the hand's next visit.")
    @Outcome(id = ".*lost.*", expect = FORBIDDEN, desc = "A use is wiped out unseen, so a hot page looks cold.")
    @Outcome(id = ".*doubled.*", expect = FORBIDDEN, desc = "A use that the hand took comes back.")
    @State
    public static class AgainstHand {
        private static final int FRAME = 0;

        private final TinyPool pool = TinyPool.of(1);
        private final PolicyView view = pool.engine().view();
        private final Mapping region = pool.mapAnonymous(1);
        private final Accessor reader = pool.newAccessor();
        private long taken;

        public AgainstHand() {
            load(reader, region, 0);
            reader.read(region, 0, new byte[1], 0, 1);
        }

        @Actor
        public void reader() {
            Jitter.pause();
            load(reader, region, 0);
        }

        @Actor
        public void hand() {
            Jitter.pause();
            taken = view.takeUses(view.entryId(FRAME), FRAME, Entry.USES);
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r1 = "load " + fateOf(Entry.ACCESSED);
            r.r2 = "copy " + fateOf(Entry.COPIES);
        }

        private String fateOf(long use) {
            boolean left = (pool.entry(region, 0) & use) != 0;
            if ((taken & use) != 0) {
                return left ? "doubled" : "taken";
            }
            return left ? "left" : "lost";
        }
    }

    @JCStressTest
    @Description(
            "One thread loads from a page while the hand evicts it, and reuses the bits of its entry for a shadow.")
    @Outcome(id = "evicted, sound", expect = ACCEPTABLE, desc = "The load comes first, or its bit is dropped.")
    @Outcome(
            id = "resident, sound",
            expect = ACCEPTABLE,
            desc = "The eviction comes first; the load faults the page in.")
    @Outcome(id = "shadow altered, .*", expect = FORBIDDEN, desc = "The accessed bit lands in an evicted entry.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstEviction {
        private final TinyPool pool = TinyPool.of(1);
        private final Mapping region = pool.mapAnonymous(1);
        private final Accessor reader = pool.newAccessor();
        private final Scan scan = pool.newScan();

        public AgainstEviction() {
            load(reader, region, 0);
        }

        @Actor
        public void reader() {
            Jitter.pause();
            load(reader, region, 0);
        }

        @Actor
        public void hand() {
            Jitter.pause();
            scan.reclaim(1, 0, 0);
        }

        @Arbiter
        public void judge(LL_Result r) {
            long entry = pool.entry(region, 0);
            if (Entry.isEvicted(entry)) {
                r.r1 = Entry.shadow(entry) == Policy.NO_SHADOW ? "evicted" : "shadow altered";
            } else {
                r.r1 = "resident";
            }
            r.r2 = pool.audit();
        }
    }
}
