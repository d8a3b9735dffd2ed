package io.pagelab.bench.count;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class TrialsTest {
    private static final Trials TRIALS = Trials.openSeeingEveryAccess();
    private static final String ZIPF = "zipf:pages=2000";

    @Test
    void aLoopCostsAClockTwoLooksAndAQueueOne() {
        var loop = new Load("loop:pages=10000", 20_000, 10, 0);

        Trials trials = Trials.open();
        assertThat(trials.examinedPerEviction("clock", loop)).isBetween(1.9, 2.4);
        assertThat(trials.examinedPerEviction("fifo", loop)).isCloseTo(1, within(0.01));
    }

    @Test
    void readHitsWriteNoSharedLineAndTryNoSwap() throws Exception {
        var reads = new Load(ZIPF, 10_000, 100, 0);

        assertThat(TRIALS.share(reads, 8)).isEqualTo(new Trials.Sharing(0, 0, 0, ""));
        // Opening and closing a handle takes a few.
        assertThat(TRIALS.race(reads, 2).tried()).isLessThan(0.01);
    }

    @Test
    void writesToOnePagePassItsLinesOnOnlyBetweenCores() throws Exception {
        var writes = new Load("loop:pages=1", 1000, 100, 100);

        Trials.Sharing several = TRIALS.share(writes, 4);

        assertThat(several.busiestLine()).isEqualTo(1);
        assertThat(several.sharedWrites())
                .as("the page, its entry and its frame word")
                .isEqualTo(3);
        assertThat(several.busiestWriter()).isNotEmpty();
        assertThat(TRIALS.share(writes, 2).sharedWrites()).isZero();
        assertThat(TRIALS.race(writes, 1).tried()).isCloseTo(1, within(0.05));
    }

    @Test
    void faultsShareLinesEvenIfTheyOnlyRead() throws Exception {
        Trials.Sharing counts = TRIALS.share(new Load(ZIPF, 4000, 10, 0), 8);

        assertThat(counts.faults()).isBetween(0.2, 0.7);
        assertThat(counts.sharedWrites()).isGreaterThan(counts.faults());
        assertThat(counts.busiestWriter())
                .as("each thread has a lane of its own")
                .isNotEqualTo("Lanes");
    }

    @Test
    void onlyALineThatAnotherCoreHoldsIsShared() {
        var lines = new Lines();
        long[] words = new long[16];
        lines.startCounting();
        lines.read(words, 0);
        lines.runOn(1);

        lines.write(words, 8);
        assertThat(lines.sharedWrites()).isZero();
        lines.write(words, 7);
        lines.write(words, 7);
        assertThat(lines.sharedWrites()).isEqualTo(1);
    }
}
