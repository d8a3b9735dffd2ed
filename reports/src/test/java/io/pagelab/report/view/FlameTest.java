package io.pagelab.report.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import org.junit.jupiter.api.Test;

class FlameTest {
    private final Flame flame = new Flame("""
            java/lang/Thread.run;a/B.read_thrpt_jmhStub_[j];io/pagelab/Handle.getLong_[i] 600
            java/lang/Thread.run;a/B.read_thrpt_jmhStub_[j];io/pagelab/Handle.getLong_[j];pread 200
            evictor loop;java/util/Map.get 199
            rare 1
            """, new Link("", ""));

    @Test
    void calleesLieUnderTheirCallersAndTheHarnessAndSliversAreLeftOut() {
        assertThat(flame.boxes())
                .extracting(Flame.Box::label, Flame.Box::owner, Flame.Box::depth, Flame.Box::left, Flame.Box::width)
                .containsExactly(
                        tuple("evictor loop", "native", 0, 0.0, 19.9),
                        tuple("Map.get", "java", 1, 0.0, 19.9),
                        tuple("Handle.getLong", "ours", 0, 19.9, 80.0),
                        tuple("pread", "native", 1, 19.9, 20.0));
    }

    @Test
    void theSummaryRanksFramesByTheirOwnSamples() {
        assertThat(flame.summary())
                .isEqualTo("1,000 samples: Handle.getLong 60.0%, pread 20.0%, Map.get 19.9%, rare 0.1%");
    }
}
