package io.pagelab.stress.suite;

import static io.pagelab.stress.suite.TinyPool.UNSOUND;
import static io.pagelab.stress.suite.TinyPool.UNSOUND_MEANS;
import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.Description;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;
import org.openjdk.jcstress.infra.results.LL_Result;

/** The compressor moves pages that it does not own, to other frames or to swap, and gives their old frames away. */
public final class CompactionStress {
    private static final int FRAMES = 16;
    private static final int OLD_PAGES = 12;

    private CompactionStress() {}

    @JCStressTest
    @Description("One thread reads compressed pages while another repacks them and fills their old frames anew.")
    @Outcome(
            id = "whole, whole, sound",
            expect = ACCEPTABLE,
            desc = "Each read finds its page, in one place or the other.")
    @Outcome(
            id = ".*, sound",
            expect = FORBIDDEN,
            desc = "A read gets the next contents of a frame, or a page is lost.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstRead {
        private static final int LAPS = 4;

        private final TinyCompressor compressor = new TinyCompressor(FRAMES).madeSparse(OLD_PAGES);

        @Actor
        public void reader(LLL_Result r) {
            Jitter.pause();
            String seen = "whole";
            for (int lap = 0; lap < LAPS && seen.equals("whole"); lap++) {
                seen = compressor.read(0, OLD_PAGES);
            }
            r.r1 = seen;
        }

        @Actor
        public void compactor() {
            Jitter.pause();
            compressor.compact();
            compressor.write(OLD_PAGES, OLD_PAGES + 6);
        }

        @Arbiter
        public void judge(LLL_Result r) {
            r.r2 = compressor.readAll();
            r.r3 = compressor.audit();
        }
    }

    @JCStressTest
    @Description("One thread frees compressed pages and writes others while another repacks them.")
    @Outcome(id = "whole, sound", expect = ACCEPTABLE, desc = "Whichever comes second releases the copy.")
    @Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "A moved page takes the place of its slot's next one.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstFree {
        private final TinyCompressor compressor = new TinyCompressor(FRAMES).madeSparse(OLD_PAGES);

        @Actor
        public void owner() {
            Jitter.pause();
            for (int page = 2; page < OLD_PAGES; page += 3) {
                compressor.free(page);
                compressor.write(page - 1, page);
            }
        }

        @Actor
        public void compactor() {
            Jitter.pause();
            compressor.compact();
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r1 = compressor.readAll();
            r.r2 = compressor.audit();
        }
    }

    @JCStressTest
    @Description(
            "One thread repacks and reads pages while another overfills the compressor, which sends them on to swap.")
    @Outcome(id = "whole, whole, sound", expect = ACCEPTABLE, desc = "Each page ends up in one place.")
    @Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "A page is lost between two movers.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstSwapping {
        private static final int PAGES = 16;

        private final TinyCompressor compressor = new TinyCompressor(FRAMES);

        /** Full, and too dense for a writer to repack. */
        public AgainstSwapping() {
            compressor.write(0, PAGES);
            for (int page = 0; page < PAGES; page += 3) {
                compressor.free(page);
            }
        }

        @Actor
        public void writer() {
            Jitter.pause();
            compressor.write(PAGES, PAGES + 6);
        }

        @Actor
        public void compactor(LLL_Result r) {
            Jitter.pause();
            compressor.compact();
            r.r1 = compressor.read(0, PAGES);
        }

        @Arbiter
        public void judge(LLL_Result r) {
            r.r2 = compressor.readAll();
            r.r3 = compressor.audit();
        }
    }

    @JCStressTest
    @Description("Two threads write to a compressor of two frames, so each empties frames that the other is filling.")
    @Outcome(id = "whole, sound", expect = ACCEPTABLE, desc = "Only frames whose pages are complete are walked.")
    @Outcome(id = ".*, sound", expect = FORBIDDEN, desc = "Two pages share bytes, or one leaves half written.")
    @Outcome(id = UNSOUND, expect = FORBIDDEN, desc = UNSOUND_MEANS)
    @State
    public static class AgainstAppend {
        private static final int EACH = 8;

        private final TinyCompressor compressor = new TinyCompressor(4);

        @Actor
        public void first() {
            Jitter.pause();
            compressor.write(0, EACH);
        }

        @Actor
        public void second() {
            Jitter.pause();
            compressor.write(EACH, 2 * EACH);
        }

        @Arbiter
        public void judge(LL_Result r) {
            r.r1 = compressor.readAll();
            r.r2 = compressor.audit();
        }
    }
}
