package io.pagelab.xnu;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.wrongPages;
import static io.pagelab.xnu.PageQueue.ACTIVE;
import static io.pagelab.xnu.PageQueue.SPECULATIVE;
import static io.pagelab.xnu.Rig.freeing;
import static io.pagelab.xnu.Rig.xnu;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadAheadTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void aSequentialReaderFaultsOnceAWindowAndGetsTheRightBytes() {
        var rig = new Rig(pools, xnu(1000, "readAhead=7"));
        var store = new FaultyStore();
        try (Region region = rig.pool.map(store, 400 * PAGE)) {
            rig.write(region, 0, 400);
        }
        Region region = rig.pool.map(store, 400 * PAGE);
        PoolStatistics before = rig.pool.statistics();

        assertThat(wrongPages(rig.handle, region, 0, 400)).isEmpty();
        assertThat(rig.pool.statistics().faults() - before.faults()).isEqualTo(50);
        assertThat(rig.pool.statistics().readAheads() - before.readAheads()).isEqualTo(350);
    }

    @Test
    void aSequenceInMidFileIsNoticedAtItsSecondFault() {
        var rig = new Rig(pools, xnu(1000, "readAhead=7"));

        assertThat(faultsReading(rig.pool, rig.handle, rig.file, 500, 509)).isEqualTo(2);
    }

    @Test
    void scatteredAndAnonymousFaultsReadNothingAhead() {
        var rig = new Rig(pools, xnu(1000, "readAhead=7"));
        rig.read(rig.anon, 0, 100);
        IntStream.range(1, 100).forEach(page -> rig.read(rig.file, 3L * page, 3L * page + 1));

        assertThat(rig.pool.statistics().readAheads()).isZero();
    }

    @Test
    void itIsOnByDefaultOnlyInALivePool() {
        var stepped = new Rig(pools, xnu(1000));
        stepped.read(stepped.file, 0, 1);
        PagePool live = pools.open(xnu(1000));
        live.newHandle().getLong(live.map(new FaultyStore(), 100 * PAGE), 0);

        assertThat(stepped.pool.statistics().readAheads()).isZero();
        assertThat(live.statistics().readAheads()).isEqualTo(8);
    }

    @ParameterizedTest
    @CsvSource({"4999, 0", "5000, 3"})
    void underItsTargetABinAgesAfterFiveSeconds(int millis, int taken) {
        var rig = new Rig(pools, freeing(3, 100, "readAhead=3"));
        rig.read(rig.anon, 0, 96);
        rig.read(rig.file, 0, 1);
        rig.pass(Duration.ofMillis(millis));
        rig.scan();

        assertThat(rig.absentPages(rig.file, 1, 4)).hasSize(taken);
    }

    @Test
    void overTheTargetOnlyTheOldestBinAges() {
        var rig = new Rig(pools, freeing(5, 100, "readAhead=3"));
        rig.read(rig.anon, 0, 92);
        rig.read(rig.file, 0, 1);
        rig.pass(Duration.ofMillis(500));
        rig.read(rig.file, 4, 5);
        rig.scan();

        assertThat(rig.absentPages(rig.file, 0, 8)).containsExactly(1, 2, 3);
        assertThat(rig.queueOf(rig.file, 5)).isEqualTo(SPECULATIVE);
        assertThat(rig.counter("binsAged")).isOne();
    }

    @Test
    void aSpeculativePageThatWasUsedIsActivated() {
        var rig = new Rig(pools, freeing(2, 100, "readAhead=3", "speculativePercent=0"));
        rig.read(rig.anon, 0, 96);
        rig.read(rig.file, 0, 2);
        rig.scan();

        assertThat(rig.absentPages(rig.file, 0, 4)).containsExactly(2, 3);
        assertThat(rig.queueOf(rig.file, 1)).isEqualTo(ACTIVE);
    }
}
