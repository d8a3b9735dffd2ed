package io.pagelab.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.testing.Task;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LanesTest {
    private final Lanes lanes = new Lanes();

    @Test
    void eachLaneHasOneHolderAndNobodyWaitsForOne() {
        assertThat(IntStream.range(0, Lanes.COUNT).map(_ -> lanes.enter()))
                .doesNotHaveDuplicates()
                .doesNotContain(Lanes.NONE);
        assertThat(lanes.enter()).isEqualTo(Lanes.NONE);
        lanes.leave(7);
        assertThat(lanes.enter()).isEqualTo(7);
    }

    @Test
    void everyCloseWaitsForTheHolderAndSeesItsWorkAndOneOfThemWins() {
        int lane = lanes.enter();
        boolean[] finished = {false};
        List<Task<List<Boolean>>> closers = IntStream.range(0, 2)
                .mapToObj(_ -> Task.call(() -> List.of(lanes.close(), finished[0])))
                .toList();
        for (Task<?> closer : closers) {
            while (closer.thread.isAlive() && closer.thread.getState() != Thread.State.TIMED_WAITING) {
                Thread.yield();
            }
        }
        finished[0] = true;
        lanes.leave(lane);
        assertThat(closers.stream().map(Task::get))
                .containsExactlyInAnyOrder(List.of(true, true), List.of(false, true));
        assertThat(lanes.enter()).isEqualTo(Lanes.NONE);
    }
}
