package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.PAGE_SIZE;
import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.load;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.Accessor;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.space.Space;
import io.pagelab.table.Entry;
import java.util.Objects;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A charge is made and settled with no lock but the frame's, and is handed over without even that. */
public final class QuotaStress {
    private QuotaStress() {}

    private static Space spaceWithQuota(TinyPool pool, int frames) {
        Space space = pool.engine().parts().spaces().newSpace();
        pool.engine().setQuota(space, frames);
        return space;
    }

    private static Mapping mapPage(TinyPool pool, Space space) {
        return pool.engine().regions().mapAnonymous(space, Space.ANYWHERE, PAGE_SIZE, PAGE_SIZE);
    }

    private static int charged(Space space) {
        return Objects.requireNonNull(space.account()).charged();
    }

    @JCStressTest
    @Description("Two threads fault in a space that has room for one frame, in a pool that has room for both.")
    @Outcome(id = "1, sound", expect = ACCEPTABLE, desc = "One takes the room; the other waits, and evicts its page.")
    @Outcome(id = "2, .*", expect = FORBIDDEN, desc = "The two pass the quota together.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstFault {
        private final TinyPool pool = TinyPool.of(2);
        private final Space space = spaceWithQuota(pool, 1);
        private final Mapping one = mapPage(pool, space);
        private final Mapping other = mapPage(pool, space);
        private final Accessor first = pool.newAccessor();
        private final Accessor second = pool.newAccessor();

        @Actor
        public void first() {
            load(first, one, 0);
        }

        @Actor
        public void second() {
            load(second, other, 0);
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r1 = charged(space);
            r.r2 = pool.audit();
        }
    }

    @JCStressTest
    @Description("A space at its quota picks a victim, while another thread unmaps it and a neighbour gets its frame.")
    @Outcome(id = "kept, sound", expect = ACCEPTABLE, desc = "The search finds the frame no longer its own.")
    @Outcome(id = "evicted, .*", expect = FORBIDDEN, desc = "One space's quota costs another a page.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstReuse {
        private final TinyPool pool = TinyPool.of(4);
        private final Space space = spaceWithQuota(pool, 1);
        private final Mapping victim = mapPage(pool, space);
        private final Mapping wanted = mapPage(pool, space);
        private final Mapping neighbour = pool.mapAnonymous(1);
        private final Accessor tenant = pool.newAccessor();
        private final Accessor other = pool.newAccessor();

        public AgainstReuse() {
            load(tenant, victim, 0);
        }

        @Actor
        public void faulter() {
            Jitter.pause();
            load(tenant, wanted, 0);
        }

        @Actor
        public void reuser() {
            pool.engine().regions().unmap(victim, false);
            load(other, neighbour, 0);
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r1 = Entry.isResident(pool.entry(neighbour, 0)) ? "kept" : "evicted";
            r.r2 = pool.audit();
        }
    }

    @JCStressTest
    @Description("A parent closes and hands the charge for a shared frame to its child, while that frame is evicted.")
    @Outcome(id = "0, sound", expect = ACCEPTABLE, desc = "The eviction settles the charge, with whoever has it.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = "A charge is settled twice, or outlives its page.")
    @State
    public static class AgainstClose {
        private final TinyPool pool = TinyPool.of(1);
        private final Space parent = spaceWithQuota(pool, 1);
        private final Scan scan = pool.newScan();
        private final Space child;

        public AgainstClose() {
            load(pool.newAccessor(), mapPage(pool, parent), 0);
            child = pool.engine().fork(parent);
        }

        @Actor
        public void closer() {
            pool.engine().regions().close(parent);
        }

        @Actor
        public void evictor() {
            // Waiting for the parent to let go brings the eviction close to the hand-over.
            while (parent.account() != null) {
                Thread.onSpinWait();
            }
            scan.evictChosen(0);
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r1 = charged(child);
            r.r2 = pool.audit();
        }
    }
}
