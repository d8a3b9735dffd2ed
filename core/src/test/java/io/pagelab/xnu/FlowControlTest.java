package io.pagelab.xnu;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.xnu.PageQueue.ACTIVE;
import static io.pagelab.xnu.PageQueue.EXTERNAL;
import static io.pagelab.xnu.Rig.await;
import static io.pagelab.xnu.Rig.counter;
import static io.pagelab.xnu.Rig.freeing;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Advice;
import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.spi.Reclaimer;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Phase 3 and the pageout queues. A worker that is not stepped stands for a slow one. */
class FlowControlTest {
    private static final long MILLI = 1_000_000;

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void threeOrdinaryWaitersAndAPrivilegedOneSetReliefTo104() {
        PagePool pool = pools.open(freeing(2, 16, "waitLimit=10s"));
        Region region = pool.mapAnonymous(100 * PAGE);
        var pageout = (Pageout) Insides.of(pool).parts().rules();
        List<Task<Long>> waiters = new ArrayList<>();
        Insides.of(pool).daemons().whilePaused(() -> {
            stamp(pool.newHandle(), region, 0, 16);
            for (int index = 0; index < 4; index++) {
                Handle handle = index == 0 ? pool.newHandle(HandleOption.PRIVILEGED) : pool.newHandle();
                long offset = (50L + index) * PAGE;
                waiters.add(Task.call(() -> handle.getLong(region, offset)));
            }
            await(() -> pageout.parts.waiters().count() == 4);
            pageout.scan.step(0);
            pageout.scan.step(100 * MILLI);

            assertThat(pageout.scan.flow().relief()).isEqualTo(104);
        });

        waiters.forEach(Task::get);
        assertThat(List.of(counter(pool, "ordinaryWaits"), counter(pool, "privilegedWaits")))
                .containsExactly(3L, 1L);
    }

    @Test
    void aFullCompressorQueueDelaysTheScanUntilItDrains() {
        var rig = new Rig(pools, freeing(20, 100, "compressorQueue=5"));
        rig.write(rig.anon, 0, 100);

        assertThat(rig.scan()).isEqualTo(10 * MILLI);
        assertThat(state(rig)).isEqualTo(FlowControl.State.DELAYED);
        assertThat(rig.counter("compressorPages")).isEqualTo(5);
        rig.pass(Duration.ofMillis(96));
        assertThat(rig.scan()).isEqualTo(4 * MILLI);

        rig.pageout().compressor.runDue();
        rig.scan();
        rig.pass(Duration.ofMillis(96));
        rig.scan();

        assertThat(rig.free()).isEqualTo(5);
        assertThat(rig.counter("deadlocks")).as("with a timer that began anew").isZero();
    }

    @Test
    void eachCompressorThreadLengthensTheQueue() {
        var rig = new Rig(pools, freeing(20, 100, "compressorQueue=5", "compressorThreads=3"));
        rig.write(rig.anon, 0, 100);
        rig.scan();

        assertThat(rig.counter("compressorPages")).isEqualTo(15);
    }

    @Test
    void withFilePagesToSpareTheScanGoesOnAndPrefersThem() {
        var rig = new Rig(pools, freeing(10, 100, "compressorQueue=2"));
        rig.write(rig.anon, 0, 5);
        rig.read(rig.file, 0, 60);
        rig.write(rig.anon, 5, 40);

        assertThat(rig.scan()).isEqualTo(Reclaimer.UNTIL_WOKEN);
        assertThat(rig.residentPages(rig.file)).isEqualTo(50);
        assertThat(rig.counter("flowWaits") + rig.counter("queueOverflows")).isZero();
    }

    @Test
    void aDeadlockHoldsUntilItsReliefIsFreedAndThenTheTimerStartsAgain() {
        var rig = new Rig(pools, freeing(300, 1000, "compressorQueue=2"));
        rig.read(rig.file, 0, 300);
        rig.write(rig.anon, 0, 700);
        rig.scan();
        rig.pass(Duration.ofMillis(100));

        rig.step();
        assertThat(state(rig)).isEqualTo(FlowControl.State.DEADLOCK_DETECTED);
        assertThat(rig.scan()).isEqualTo(10 * MILLI);
        assertThat(state(rig)).isEqualTo(FlowControl.State.DELAYED);
        assertThat(rig.free()).isEqualTo(100);

        rig.pass(Duration.ofMillis(99));
        rig.scan();
        assertThat(rig.counter("deadlocks")).isOne();
        rig.pass(Duration.ofMillis(1));
        rig.scan();
        assertThat(rig.free()).isEqualTo(200);
    }

    @Test
    void aVictimThatFindsItsQueueFullIsReactivated() {
        var rig = new Rig(pools, freeing(20, 100, "externalQueue=4"));
        rig.write(rig.file, 0, 100);

        assertThat(rig.scan()).isEqualTo(10 * MILLI);
        assertThat(List.of(rig.queueOf(rig.file, 3), rig.queueOf(rig.file, 4))).containsExactly(EXTERNAL, ACTIVE);
        assertThat(rig.disk.writes).as("by the scan itself").hasValue(0);
    }

    @Test
    void aFullExternalQueueTurnsTheScanToAnonymousPages() {
        var rig = new Rig(pools, freeing(12, 100, "externalQueue=1"));
        rig.read(rig.anon, 0, 15);
        rig.write(rig.file, 0, 60);
        rig.read(rig.anon, 15, 40);
        rig.scan();

        assertThat(rig.residentPages(rig.anon)).isEqualTo(40 - 12);
        assertThat(rig.counter("queueOverflows")).isZero();
    }

    @Test
    void aPageThatIsUsedWhileQueuedStays() {
        var rig = new Rig(pools, freeing(4, 100, "compressorQueue=4"));
        rig.write(rig.anon, 0, 100);
        rig.scan();
        rig.read(rig.anon, 1, 2);
        rig.write(rig.anon, 2, 3);
        rig.pageout().compressor.runDue();

        assertThat(rig.absentPages(rig.anon, 0, 100)).containsExactly(0, 3);
        assertThat(rig.counter("rescuedPages")).isEqualTo(2);
    }

    @Test
    void aPageThatTookAQueuedOnesFrameStays() {
        var rig = new Rig(pools, freeing(4, 100, "compressorQueue=4"));
        Region gone = rig.pool.mapAnonymous(4 * PAGE);
        rig.write(gone, 0, 4);
        rig.write(rig.anon, 0, 96);
        rig.scan();
        gone.close();
        rig.file.advise(Advice.DONATED); // So that they come in with no use on record.
        rig.read(rig.file, 0, 4);
        rig.pageout().compressor.runDue();

        assertThat(rig.pool.statistics().evictions()).isZero();
    }

    @Test
    void aPageThatTookTheFrameOfOneInTheWorkersHandStays() {
        var rig = new Rig(pools, freeing(4, 100, "externalQueue=4"));
        Region gone = rig.pool.map(new FaultyStore(), 3 * PAGE);
        rig.write(rig.file, 0, 1);
        rig.write(gone, 0, 3);
        rig.write(rig.file, 1, 97);
        rig.scan();
        rig.anon.advise(Advice.DONATED);
        rig.disk.duringWrite = () -> {
            rig.disk.duringWrite = () -> {};
            gone.discard();
            rig.read(rig.anon, 0, 3);
        };
        rig.pageout().external.runDue();

        assertThat(rig.residentPages(rig.anon)).isEqualTo(3);
        assertThat(rig.pool.statistics().evictions()).isOne();
    }

    @Test
    void withEveryPageOnItsWayOutTheScanWaitsFiftyMilliseconds() {
        var rig = new Rig(pools, freeing(20, 100, "compressorQueue=200"));
        rig.write(rig.anon, 0, 100);

        assertThat(rig.scan()).isEqualTo(50 * MILLI);
    }

    @ParameterizedTest
    @CsvSource({"burstLimit=7, 7", "burstLimit=4096, 50"})
    void aBurstWithNoProgressEndsInAWaitOfOneMillisecond(String limit, int pages) {
        var rig = new Rig(pools, freeing(5, 100, limit));
        IntStream.range(0, 100).forEach(page -> rig.handle.pinForReading(rig.anon, page));

        assertThat(rig.scan()).isEqualTo(MILLI);
        assertThat(rig.counter("pagesScanned")).isEqualTo(pages);
    }

    private static FlowControl.State state(Rig rig) {
        return rig.pageout().scan.flow().state();
    }
}
