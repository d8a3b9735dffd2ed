package io.pagelab.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.I_Result;

/** JCStress tests that end in each of the ways that the runner must tell apart. */
public final class Specimens {
    static final Mode BRIEF = new Mode("brief", 1, Duration.ofMillis(20), 0, 0, Duration.ofMinutes(1));

    /** The file that {@link Hanging} leaves in its working directory once it hangs. */
    static final String HANG_MARKER = "hanging";

    private Specimens() {}

    static StressPlan plan(String regex, Mode mode, int cpus) throws IOException {
        return new StressPlan(Suite.of(Specimens.class).select(regex), mode, cpus);
    }

    @JCStressTest
    @Description("Two atomic increments.")
    @Outcome(id = "2", expect = ACCEPTABLE, desc = "Both count.")
    @Outcome(id = "1", expect = FORBIDDEN, desc = "One is lost.")
    @State
    public static class Correct {
        private final AtomicInteger counter = new AtomicInteger();

        @Actor
        public void first() {
            counter.incrementAndGet();
        }

        @Actor
        public void second() {
            counter.incrementAndGet();
        }

        @Arbiter
        public void judge(I_Result r) {
            r.r1 = counter.get();
        }
    }

    /** Both read before either writes, so the update is lost on any machine. */
    @JCStressTest
    @Outcome(id = "2", expect = ACCEPTABLE, desc = "Both count.")
    @Outcome(id = "1", expect = FORBIDDEN, desc = "One is lost.")
    @State
    public static class LostUpdate {
        private final Phaser bothHaveRead = new Phaser(2);
        private int counter;

        @Actor
        public void first() {
            increment();
        }

        @Actor
        public void second() {
            increment();
        }

        @Arbiter
        public void judge(I_Result r) {
            r.r1 = counter;
        }

        private void increment() {
            int seen = counter;
            bothHaveRead.arriveAndAwaitAdvance();
            counter = seen + 1;
        }
    }

    @JCStressTest
    @Outcome(id = "0", expect = ACCEPTABLE, desc = "Nothing happens.")
    @State
    public static class Unlisted {
        @Actor
        public void actor(I_Result r) {
            r.r1 = 7;
        }
    }

    @JCStressTest
    @State
    public static class Throwing {
        @Actor
        public void actor(I_Result r) {
            throw new IllegalStateException("on purpose");
        }
    }

    @JCStressTest
    @State
    public static class Crashing {
        @Actor
        public void actor(I_Result r) {
            r.r1 = MemorySegment.NULL.reinterpret(Integer.BYTES).get(ValueLayout.JAVA_INT, 0);
        }
    }

    @JCStressTest
    @State
    public static class Hanging {
        @Actor
        public void actor(I_Result r) {
            try {
                Files.createFile(Path.of(HANG_MARKER));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            while (true) {
                LockSupport.park();
            }
        }
    }
}
