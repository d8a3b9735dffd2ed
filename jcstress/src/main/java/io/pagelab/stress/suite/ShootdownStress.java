package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static io.pagelab.stress.suite.TinyPool.store;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE_INTERESTING;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.pagelab.access.AccessParts;
import io.pagelab.access.Accessor;
import io.pagelab.shootdown.Section;
import io.pagelab.shootdown.Shootdowns;
import io.pagelab.shootdown.TlbMode;
import io.pagelab.shootdown.TlbSettings;
import io.pagelab.shootdown.Users;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.tlb.Tlb;
import io.pagelab.worker.Worker;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LL_Result;

/** A shootdown by itself, with none of the validation that would hide its faults in an access. */
public final class ShootdownStress {
    private ShootdownStress() {}

    @JCStressTest
    @Description(
            "One thread enters an access section and reads the generation, while another advances it and looks for users.")
    @Outcome(id = "new, skipped", expect = ACCEPTABLE, desc = "The thread is still lazy, and catches up as it enters.")
    @Outcome(id = "old, awaited", expect = ACCEPTABLE, desc = "The thread is inside first, and is waited for.")
    @Outcome(id = "new, awaited", expect = ACCEPTABLE_INTERESTING, desc = "Each sees the other.")
    @Outcome(
            id = "old, skipped",
            expect = FORBIDDEN,
            desc = "Each misses the other, and a stale translation stays in use.")
    @State
    public static class Handshake {
        private final Shootdowns shootdowns = new Shootdowns(new TlbSettings(TlbMode.EAGER, 1), Duration.ZERO);
        private final Section section = Objects.requireNonNull(shootdowns.newSection());
        private final Users users = new Users();
        private final AtomicLong generation = new AtomicLong();

        public Handshake() {
            section.enter(users, 0); // Joining the users is an atomic update, which would order the rest.
            section.leave();
        }

        @Actor
        public void user(LL_Result r) {
            Jitter.pause();
            section.enter(users, 0);
            r.r1 = generation.get() == 0 ? "old" : "new";
        }

        @Actor
        public void invalidator(LL_Result r) {
            Jitter.pause();
            shootdowns.await(users, generation.incrementAndGet());
            r.r2 = shootdowns.counts().waits() == 0 ? "skipped" : "awaited";
        }
    }

    @JCStressTest
    @Description(
            "One thread reads a frame inside access sections and never validates, while another's fault evicts the page and reuses the frame.")
    @Outcome(id = "own bytes, sound", expect = ACCEPTABLE, desc = "The reads come before the eviction.")
    @Outcome(id = "evicted, sound", expect = ACCEPTABLE, desc = "A section finds the entry gone.")
    @Outcome(id = "foreign bytes, .*", expect = FORBIDDEN, desc = "A stale entry leads to a reused frame.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstReuse {
        private static final int READS = 16;
        private static final long OLD = 1;
        private static final long NEW = 2;

        private final TinyPool pool =
                TinyPool.withTlb(1, ThreadLocalRandom.current().nextBoolean() ? TlbMode.EAGER : TlbMode.BATCHED);
        private final AccessParts parts = pool.engine().parts();
        private final Mapping region = pool.mapAnonymous(2);
        private final Accessor faulter = pool.newAccessor();
        private final Worker worker = parts.workers().open();
        private final Tlb tlb =
                new Tlb(parts.spaces(), worker.counters(), 1, parts.workers().openSection(worker));

        public AgainstReuse() {
            store(faulter, region, 0, OLD);
        }

        @Actor
        public void reader(LL_Result r) {
            String seen = "own bytes";
            for (int read = 0; read < READS && seen.equals("own bytes"); read++) {
                tlb.enter(region);
                long entry = parts.spaces().entries().get(tlb.translate(region, 0));
                Jitter.pause();
                if (!Entry.isResident(entry)) {
                    seen = "evicted";
                } else if (parts.frames().home().bytes().load(Entry.frame(entry), 0, Long.BYTES) != OLD) {
                    seen = "foreign bytes";
                }
                tlb.leave();
            }
            r.r1 = seen;
        }

        @Actor
        public void faulter() {
            store(faulter, region, 1, NEW);
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r2 = pool.audit();
        }
    }
}
