package io.pagelab.replay.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.replay.study.StudyResult.Conclusion;
import org.junit.jupiter.api.Test;

class ForkStudyTest {
    private static StudyResult run(String trace) {
        return Studies.run("fork", Requests.of(trace, LiveOptions.NONE));
    }

    @Test
    void eachSnapshotCostsOneCopyOfEachPageThatIsWrittenWhileItLasts() {
        StudyResult result = run("loop:pages=8,accesses=64,writes=1");

        assertThat(Requests.rows(result, ForkStudy.Row.class))
                .filteredOn(row -> row.frames() == 16)
                .containsExactly(
                        new ForkStudy.Row(16, 1, 0, 8, 100, 100, 0, 0),
                        new ForkStudy.Row(16, 4, 0, 32, 100, 100, 0, 0),
                        new ForkStudy.Row(16, 16, 0, 64, 50, 50, 0, 0),
                        new ForkStudy.Row(16, 64, 0, 64, 12.5, 12.5, 0, 0));
    }

    @Test
    void aTraceWithoutWritesSettlesNothing() {
        assertThat(run("loop:pages=8,accesses=64,writes=0").findings()).noneMatch(Conclusion::conclusive);
    }
}
