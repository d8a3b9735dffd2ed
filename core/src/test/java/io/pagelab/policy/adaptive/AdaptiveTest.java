package io.pagelab.policy.adaptive;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveTest {
    private static final int FRAMES = 1000;

    @RegisterExtension
    final Pools pools = new Pools();

    private PagePool pool;
    private Region region;
    private Handle handle;
    private long accesses;

    @ParameterizedTest
    @ValueSource(strings = {"demand", "kswapd"})
    void aScanThatUsesEachPageSeveralTimesLeavesTheWorkingSetAlone(String reclaimer) {
        open(withANarrowReserve(reclaimer));
        loop(50_000, 2 * FRAMES, 1); // So that the working set does not get its frames by coming first.
        loop(0, 600, 5);

        loop(1000, 20 * FRAMES, 1);

        assertThat(loop(0, 600, 1)).as("only the few that were still cold").isLessThan(30);
    }

    @ParameterizedTest
    @CsvSource({"demand, 1010, 980", "demand, 1500, 980", "demand, 8000, 980", "kswapd, 1500, 850", "kswapd, 8000, 850"
    })
    void aLoopLargerThanThePoolKeepsHittingOnMostOfThePool(String reclaimer, int pages, long hits) {
        open(withANarrowReserve(reclaimer));
        loop(0, pages, 10);
        assertThat(pages - loop(0, pages, 1)).isGreaterThan(hits);
    }

    @Test
    void theColdShareGrowsForRecencyAndShrinksAgainForALoop() {
        open(exact(FRAMES));
        slideAWorkingSet();
        assertThat(coldTarget()).isGreaterThan(FRAMES / 5);

        loop(50_000, 1500, 40);

        assertThat(coldTarget()).isLessThan(FRAMES / 50);
        assertThat(loop(50_000, 1500, 1)).isLessThan(550);
    }

    @Test
    void aNewWorkingSetDisplacesTheOldInAFewLaps() {
        open(exact(FRAMES));
        loop(0, 900, 10);
        loop(1000, 900, 4);
        assertThat(loop(1000, 900, 1)).isZero();
    }

    @Test
    @Tag("slow")
    void reuseIsStillRecognisedAfterTheStampsHaveWrapped() {
        open(exact(16));
        for (int lap = 0; lap < 45; lap++) {
            faultsReading(pool, handle, region, 1000, 100_000);
        }
        assertThat(pool.statistics().evictions()).isGreaterThan(1 << 22);

        loop(0, 24, 10);

        assertThat(loop(0, 24, 1)).isEqualTo(16);
    }

    @Test
    void hotPagesThatCannotLeaveDoNotShieldColdOnesThatCan() {
        open(exact(FRAMES));
        var store = new FaultyStore();
        stamp(handle, pool.map(store, FRAMES * PAGE), 0, FRAMES - 2);
        store.failAllWrites(true);
        loop(0, 100, 1);
        store.failAllWrites(false);

        assertThat(pool.statistics().fallbackSweeps()).isZero();
        assertThat(pool.statistics().failedWrites()).isLessThan(200);
    }

    @Test
    void metadataStaysWithinSixtyFourBytesAFrame() {
        open(exact(100_000).swapLimit(0));
        assertThat(pool.statistics().metadataBytes()).isLessThanOrEqualTo(64L * pool.frames());
    }

    /** The bounds above allow for the frames that these levels keep free. */
    private static PoolBuilder withANarrowReserve(String reclaimer) {
        return exact(FRAMES).reclaimer(reclaimer).set("kswapd.high", "92").set("freeBatch", "1");
    }

    private void open(PoolBuilder builder) {
        pool = pools.open(builder.policy("adaptive").steppedBy(() -> accesses * 1000));
        region = pool.mapAnonymous(100_000 * PAGE);
        handle = pool.newHandle();
    }

    /** Reads each page three times in a row, as a caller does that wants several of its fields. Returns the faults. */
    private long loop(int first, int pages, int laps) {
        long before = pool.statistics().faults();
        for (int i = 0; i < 3 * pages * laps; i++) {
            read(first + i / 3 % pages);
        }
        return pool.statistics().faults() - before;
    }

    private void slideAWorkingSet() {
        var random = new SplittableRandom(1);
        for (int i = 0; i < 50_000; i++) {
            read(i / 10 + random.nextInt(800));
        }
    }

    private void read(long page) {
        handle.getLong(region, page * PAGE);
        if (++accesses % 64 == 0) {
            pool.stepReclaimer();
        }
    }

    private long coldTarget() {
        return pool.statistics().policyCounters().get("coldTarget");
    }
}
