package io.pagelab.replay.virtual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    private final Scheduler scheduler = new Scheduler();
    private final List<String> events = new ArrayList<>();
    private long plainCount;

    @Test
    void theStrandThatIsFurthestBehindRuns() {
        scheduler.add(() -> tick("a", 30, 3));
        scheduler.add(() -> tick("b", 50, 2));
        scheduler.run();
        assertThat(events).containsExactly("a 30", "b 50", "a 60", "a 90", "b 100");
    }

    @Test
    void aStrandGetsAheadByNoMoreThanTheSlack() {
        scheduler.allowSlack(25);
        scheduler.add(() -> tick("a", 10, 3));
        scheduler.add(() -> note("b"));
        scheduler.run();
        assertThat(events).containsExactly("a 10", "a 20", "b 0", "a 30");
    }

    @Test
    void anUnparkEndsAParkAfterItsDelayButNotAWait() {
        Scheduler.Strand sleeper = scheduler.add(() -> {
            scheduler.park(Scheduler.NEVER);
            note("woken");
            tick("waited", 100, 1);
            scheduler.park(10);
            note("timed out");
        });
        scheduler.add(() -> {
            for (long gap : new long[] {20, 30, 80}) {
                scheduler.pass(gap);
                note("unpark " + scheduler.unpark(sleeper, 7));
            }
        });
        scheduler.run();
        assertThat(events)
                .containsExactly(
                        "unpark true 20",
                        "woken 27",
                        "unpark false 50",
                        "waited 127",
                        "unpark true 130",
                        "timed out 137");
    }

    @Test
    void eachTurnSeesThePlainWritesOfTheLast() {
        for (int strand = 0; strand < 4; strand++) {
            scheduler.add(() -> {
                for (int turn = 0; turn < 20_000; turn++) {
                    plainCount++;
                    scheduler.pass(1);
                }
            });
        }
        scheduler.run();
        assertThat(plainCount).isEqualTo(80_000);
    }

    /** A mounted virtual thread's text ends in the name of its carrier. */
    @Test
    void strandsHaveACarrierOfTheirOwn() {
        scheduler.add(() -> events.add(Thread.currentThread().toString()));
        scheduler.run();
        assertThat(events).singleElement().asString().endsWith("@virtual-time");
    }

    @Test
    void strandsThatAreAllParkedForGoodEnd() {
        scheduler.add(this::parkUntilTheEnd);
        scheduler.add(this::parkUntilTheEnd);
        scheduler.run();
        assertThat(events).containsExactly("ended 0", "ended 0");
    }

    @Test
    void aFailureEndsTheOthersAndReachesTheCaller() {
        var failure = new IllegalStateException("broken");
        scheduler.add(this::workUntilTheEnd);
        scheduler.add(() -> {
            scheduler.pass(5);
            throw failure;
        });
        assertThatThrownBy(scheduler::run).isSameAs(failure);
        assertThat(events).containsExactly("ended 6");
    }

    @Test
    void anInterruptEndsEveryStrandAndStaysSet() {
        scheduler.add(this::parkUntilTheEnd);
        scheduler.add(this::workUntilTheEnd);
        Thread.currentThread().interrupt();
        assertThatThrownBy(scheduler::run).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(events).hasSize(2);
    }

    private void tick(String name, long gap, int times) {
        for (int time = 0; time < times; time++) {
            scheduler.pass(gap);
            note(name);
        }
    }

    private void parkUntilTheEnd() {
        while (!scheduler.isEnding()) {
            scheduler.park(Scheduler.NEVER);
        }
        note("ended");
    }

    private void workUntilTheEnd() {
        while (!scheduler.isEnding()) {
            scheduler.pass(3);
        }
        note("ended");
    }

    private void note(String what) {
        events.add(what + " " + scheduler.now());
    }
}
