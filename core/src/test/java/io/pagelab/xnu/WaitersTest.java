package io.pagelab.xnu;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static io.pagelab.xnu.Rig.await;
import static io.pagelab.xnu.Rig.counter;
import static io.pagelab.xnu.Rig.freeing;
import static io.pagelab.xnu.Rig.xnu;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.StoreException;
import io.pagelab.evict.Scan;
import io.pagelab.frame.Frames;
import io.pagelab.pool.Engine;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults that find no frame. A wait that ran to its limit here would outlast the test's own. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WaitersTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void belowTheReserveOrdinaryFaultsWaitAndPrivilegedOnesGoOn() {
        PagePool pool = pools.open(patient(100, "reserved=10", "min=12", "target=20"));
        Region region = pool.mapAnonymous(200 * PAGE);
        List<Task<Void>> waiters = new ArrayList<>();
        Insides.of(pool).daemons().whilePaused(() -> {
            stamp(pool.newHandle(), region, 0, 91);
            waiters.add(Task.run(() -> stamp(pool.newHandle(), region, 91, 92)));
            await(() -> counter(pool, "ordinaryWaits") == 1);
            stamp(pool.newHandle(HandleOption.PRIVILEGED), region, 100, 109);
            assertThat(pool.statistics().freeFrames()).isZero();
            assertThat(pool.statistics().directReclaims()).isOne();

            waiters.add(Task.run(() -> stamp(pool.newHandle(HandleOption.PRIVILEGED), region, 109, 110)));
            await(() -> counter(pool, "privilegedWaits") == 1);
            assertThat(pool.statistics().evictions()).isZero();
        });

        waiters.forEach(Task::get);
        assertThat(wrongPages(pool.newHandle(), region, 0, 92)).isEmpty();
    }

    @Test
    void aNewcomerHoldsBackWhileAnotherWaiterIsPassedOver() {
        Engine engine = Insides.of(pools.open(patient(64)));
        var pageout = (Pageout) engine.parts().rules();
        Supplier<Scan> newScan =
                () -> engine.parts().evictors().newScan(engine.parts().workers().open());
        var tries = new AtomicInteger();
        var served = new AtomicBoolean();
        engine.daemons().whilePaused(() -> {
            Task<Integer> senior = Task.call(() -> pageout.awaitFrame(newScan.get(), _ -> {
                tries.incrementAndGet();
                return served.get() ? 0 : Frames.NONE;
            }));
            await(() -> tries.get() > 0);
            long seen = System.nanoTime();
            await(() -> System.nanoTime() - seen > Waiters.HEAD_START_NANOS);
            int soFar = tries.get();
            await(() -> tries.get() > soFar + 2);

            Scan newcomer = newScan.get();
            long start = System.nanoTime();
            assertThat(pageout.awaitFrame(newcomer, _ -> 1)).isOne();
            long waited = System.nanoTime() - start;
            served.set(true);

            assertThat(senior.get()).isZero();
            assertThat(waited).isGreaterThanOrEqualTo(Waiters.HEAD_START_NANOS);
        });
    }

    @Test
    void theScanNeitherStopsNorTakesMoreWhileAServedWaiterLingers() {
        var rig = new Rig(pools, freeing(5, 100));
        rig.read(rig.anon, 0, 101);

        assertThat(rig.free()).isEqualTo(4);
        rig.pass(Duration.ofMillis(1));
        rig.pool.stepReclaimer();
        assertThat(rig.free()).isEqualTo(5);
        assertThat(rig.counter("runs")).isOne();
    }

    @Test
    void inAPoolThatIsNeverSteppedWaitersRunTheScan() {
        var rig = new Rig(pools, xnu(100));
        rig.write(rig.anon, 0, 1000);
        rig.write(rig.file, 0, 1000);

        assertThat(rig.counter("failedWaits")).isZero();
        assertThat(rig.counter("pagesFreed")).isEqualTo(rig.pool.statistics().evictions());
    }

    @Test
    void aThrottledScanMakesWaitsLikelier() {
        assertThat(waitsWithPause("0")).isZero();
        assertThat(waitsWithPause("1ms")).isGreaterThan(100);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCloseEndsAWaiter(boolean onFile) {
        PagePool pool = pools.open(patient(64, "batch=1", "scanPause=10min"));
        Region region = onFile ? pool.map(new FaultyStore(), 999 * PAGE) : pool.mapAnonymous(999 * PAGE);
        Task<Void> waiter = Task.run(() -> stamp(pool.newHandle(), region, 0, 999));
        await(() -> counter(pool, "ordinaryWaits") > 0);

        pool.close();

        assertThatIllegalStateException().isThrownBy(waiter::get).withMessageContaining("the pool is clos");
    }

    @Test
    void aScanThatDoesNotComeCostsOneWait() {
        PagePool pool = pools.open(xnu(64, "waitLimit=500ms"));
        Region region = pool.mapAnonymous(2000 * PAGE);
        Insides.of(pool).daemons().whilePaused(() -> stamp(pool.newHandle(), region, 0, 2000));
        assertThat(counter(pool, "failedWaits")).isGreaterThan(200);

        await(() -> {
            assertThat(wrongPages(pool.newHandle(), region, 0, 2000)).isEmpty();
            return counter(pool, "ordinaryWaits") > counter(pool, "failedWaits");
        });
    }

    @Test
    void aStalledOwnerOfTheQueuesHoldsNoFaultUp() {
        PagePool pool = pools.open(patient(64));
        Region region = pool.mapAnonymous(200 * PAGE);
        PageQueues queues = ((XnuPolicy) Insides.of(pool).policy()).queues;
        await(queues::tryOwn);

        stamp(pool.newHandle(), region, 0, 200);

        assertThat(pool.statistics().fallbackEvictions())
                .isEqualTo(pool.statistics().evictions());
        queues.disown();
    }

    @Test
    void norDoesAHungWorker() {
        var swap = new FaultyStore();
        var hang = new Gate();
        swap.duringWrite = hang;
        PagePool pool = pools.open(patient(64, "deadlockWait=2ms").store(_ -> swap));
        Region region = pool.mapAnonymous(200 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 55);
        hang.awaitArrival();
        try {
            stamp(handle, region, 55, 200);
        } finally {
            hang.open();
        }

        assertThat(counter(pool, "deadlocks")).isPositive();
        assertThat(wrongPages(handle, region, 0, 200)).isEmpty();
    }

    @Test
    void norDoesALongFlush() {
        var disk = new FaultyStore();
        var sync = new Gate();
        disk.duringSync = sync;
        PagePool pool = pools.open(patient(64));
        Region region = pool.map(disk, 200 * PAGE);
        Task<Void> flush = Task.run(region::flush);
        sync.awaitArrival();
        try {
            stamp(pool.newHandle(), region, 0, 200);
        } finally {
            sync.open();
        }

        flush.get();
        assertThat(counter(pool, "lockMisses")).isPositive();
    }

    @Test
    void aDeadStoreIsNamedAndWorkResumesWithIt() {
        var disk = new FaultyStore();
        disk.failAllWrites(true);
        PagePool pool = pools.open(patient(256));
        Region region = pool.map(disk, 999 * PAGE);
        Handle handle = pool.newHandle();

        assertThatThrownBy(() -> stamp(handle, region, 0, 999))
                .isInstanceOf(StoreException.class)
                .hasMessageContaining("the faulty store");
        awaitIdle(pool);

        disk.failAllWrites(false);
        assertThat(wrongPages(handle, region, 0, 200)).isEmpty();
        stamp(handle, region, 0, 999);
    }

    @Test
    void aFullSwapAreaIsNamed() {
        PagePool pool = pools.open(patient(64).swapLimit(10 * PAGE));

        assertThatThrownBy(() -> stamp(pool.newHandle(), pool.mapAnonymous(999 * PAGE), 0, 999))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("swap limit");
        awaitIdle(pool);
    }

    @Test
    void theMinimumTimeToLiveIsNamed() {
        PagePool pool = pools.open(patient(64).minTtl(Duration.ofHours(1)).onOutOfMemory(_ -> {}));

        assertThatThrownBy(() -> faultsReading(pool, pool.newHandle(), pool.mapAnonymous(999 * PAGE), 0, 999))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("minimum time to live");
        awaitIdle(pool);
    }

    @Test
    void withEverythingPinnedAWaiterIsSentAwayAndOneUnpinServesIt() {
        PagePool pool = pools.open(patient(64, "reserved=4"));
        Region region = pool.mapAnonymous(999 * PAGE);
        Handle handle = pool.newHandle();
        List<PinnedPage> pins = IntStream.range(0, 61)
                .mapToObj(page -> handle.pinForReading(region, page))
                .toList();
        Task<Void> waiter = Task.run(() -> stamp(pool.newHandle(), region, 100, 110));
        await(() -> counter(pool, "failedWaits") > 0);
        stamp(pool.newHandle(HandleOption.PRIVILEGED), region, 200, 201);

        pins.get(17).close();

        waiter.get();
    }

    /** A wait that nothing cuts short lasts for half an hour. */
    private static PoolBuilder patient(int frames, String... settings) {
        return xnu(frames, settings).set("xnu.waitLimit", "30min").stallLimit(Duration.ofHours(1));
    }

    /** Until the scan has looked at no page for longer than any of its delays. */
    private static void awaitIdle(PagePool pool) {
        await(() -> {
            long before = counter(pool, "pagesScanned");
            LockSupport.parkNanos(Duration.ofMillis(60).toNanos());
            return counter(pool, "pagesScanned") == before;
        });
    }

    private long waitsWithPause(String pause) {
        var rig = new Rig(pools, xnu(1024, "scanPause=" + pause));
        for (int page = 0; page < 10_000; page += 10) {
            rig.write(rig.anon, page, page + 10);
            rig.pass(Duration.ofNanos(10_000));
            rig.pool.stepReclaimer();
        }
        return rig.counter("ordinaryWaits");
    }
}
