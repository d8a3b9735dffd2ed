package io.pagelab.edm;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.spi.PolicyHost;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The policy under its own reclaimer, with EDM's thresholds of 5 and 3. Pages go by letters. */
class LpetPolicyTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private PolicyHost host;
    private final PagePool pool = pools.open(exact(16)
            .policy(given -> new LpetPolicy(host = given))
            .reclaimer("lpet")
            .set("lpet.high", "5")
            .set("lpet.low", "3")
            .steppedBy(() -> 0));
    private final FaultyStore store = new FaultyStore();
    private final Region region = pool.map(store, 26 * PAGE);
    private final Handle handle = pool.newHandle();
    private final StringBuilder evicted = new StringBuilder();
    private long visitsBefore;

    LpetPolicyTest() {
        store.failWrites = page -> {
            evicted.append((char) ('A' + page));
            return false;
        };
    }

    @Test
    void idlePagesLeaveTheOthersAreMarkedAndTheCursorIsSaved() {
        touch("ABCDE");
        markIdle("BD");
        assertThat(run()).isEqualTo("BD in 4 visits");

        touch("FGC");
        assertThat(run()).isEqualTo("AE in 6 visits");

        touch("HI"); // C, F and G are all idle, and the cursor is on F.
        assertThat(run()).isEqualTo("FG in 2 visits");
    }

    @Test
    void withNothingIdleTheEarliestLeaveOnTheSecondLap() {
        touch("ABCDE");
        assertThat(run()).isEqualTo("AB in 7 visits");
    }

    @Test
    void afterALapPagesLeaveEvenIfTheyWereUsedAgain() {
        touch("ABCDE");
        markIdle("E");
        store.duringWrite = () -> handle.getLong(region, 0);
        assertThat(run()).isEqualTo("EA in 6 visits");
        store.duringWrite = () -> {};
        assertThat(pool.statistics().policyCounters()).containsEntry("forcedVictims", 1L);
    }

    @Test
    void aCursorThatPassedTheLatestPageIsOnTheEarliestBeforeOthersArrive() {
        touch("ABCDE");
        markIdle("DE");
        assertThat(run()).isEqualTo("DE in 5 visits");
        touch("FG");
        assertThat(run()).isEqualTo("AB in 2 visits");
    }

    @Test
    void pinnedPagesAreSkipped() {
        touch("ABCDE");
        List<PinnedPage> pins = pin("AC");
        assertThat(run()).isEqualTo("BD in 9 visits");
        pins.forEach(PinnedPage::close);
    }

    @Test
    void aLapOfPinnedPagesEndsEachPass() {
        touch("ABCDE");
        List<PinnedPage> pins = pin("ABCDE");
        assertThat(run()).isEqualTo(" in " + 13 * 5 + " visits");
        pins.forEach(PinnedPage::close);
    }

    @Test
    void unmappedPagesAreNotVisited() {
        try (Region other = pool.mapAnonymous(4 * PAGE)) {
            touch("AB");
            Pools.stamp(handle, other, 0, 4);
            touch("CDE");
        }
        assertThat(run()).isEqualTo("AB in 7 visits");
    }

    private void touch(String pages) {
        pages.chars().forEach(page -> handle.putLong(region, (page - 'A') * PAGE, page));
    }

    /** A new pool hands out its frames in order. */
    private void markIdle(String pages) {
        pages.chars()
                .forEach(page -> assertThat(host.clearReferenced(page - 'A')).isTrue());
    }

    private List<PinnedPage> pin(String pages) {
        return pages.chars()
                .mapToObj(page -> handle.pinForReading(region, page - 'A'))
                .toList();
    }

    private String run() {
        evicted.setLength(0);
        pool.stepReclaimer();
        long visits = pool.statistics().policyCounters().get("visits") - visitsBefore;
        visitsBefore += visits;
        return evicted + " in " + visits + " visits";
    }
}
