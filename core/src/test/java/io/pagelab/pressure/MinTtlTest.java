package io.pagelab.pressure;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.StoreException;
import io.pagelab.spi.ReclaimHost;
import io.pagelab.spi.Reclaimer;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MinTtlTest {
    private static final Duration SECOND = Duration.ofSeconds(1);

    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicLong millis = new AtomicLong(5000);

    static List<String> policies() {
        return PagePool.policies();
    }

    @ParameterizedTest
    @MethodSource("policies")
    void whatWasBornAt5000IsProtectedAt5999AndEvictableAt6000(String policy) {
        PagePool pool = pools.open(exact(20).policy(policy).minTtl(SECOND).steppedBy(this::now));
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 20);

        millis.set(5999);
        assertThatThrownBy(() -> stamp(handle, region, 20, 21))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("minimum time to live of 1000 ms");
        assertThat(faultsReading(pool, handle, region, 0, 20)).isZero();

        millis.set(6000);
        stamp(handle, region, 20, 21);
        assertThat(pool.statistics().evictions()).isOne();
    }

    @Test
    void onlyYoungPagesAreProtected() {
        PagePool pool = pools.open(exact(20).policy("fifo").minTtl(SECOND).steppedBy(this::now));
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 5);
        millis.addAndGet(1000);

        assertThatThrownBy(() -> stamp(handle, region, 5, 100)).isInstanceOf(OutOfFramesException.class);

        assertThat(pool.statistics().evictions()).isEqualTo(5);
        assertThat(faultsReading(pool, handle, region, 5, 25)).isZero();
    }

    @Test
    void withNoHandlerALiveFaultWaitsForPagesToAge() {
        PagePool pool = pools.open(exact(20).minTtl(Duration.ofMillis(20)));
        Region region = pool.mapAnonymous(50 * PAGE);
        Handle handle = pool.newHandle();

        stamp(handle, region, 0, 50);

        assertThat(wrongPages(handle, region, 0, 50)).isEmpty();
    }

    @Test
    void butNoLongerThanTheStallLimit() {
        PagePool pool = pools.open(exact(20).minTtl(Duration.ofHours(1)).stallLimit(Duration.ofMillis(20)));

        assertThatThrownBy(() -> stamp(pool.newHandle(), pool.mapAnonymous(21 * PAGE), 0, 21))
                .hasMessageContaining("minimum time to live");
    }

    @Test
    void kswapdDeclaresTheShortageOfMglruOnAThreadOfItsOwn() {
        var handlerThread = new CompletableFuture<String>();
        PagePool pool = pools.open(exact(200)
                .policy("mglru")
                .reclaimer("kswapd")
                .minTtl(Duration.ofHours(1))
                .onOutOfMemory(victim -> {
                    victim.close();
                    handlerThread.complete(Thread.currentThread().getName());
                }));
        Region hog = pool.mapAnonymous(150 * PAGE);
        Region modest = pool.mapAnonymous(50 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, hog, 0, 150);

        stamp(handle, modest, 0, 37); // Below the low watermark, and above the minimum.

        assertThat(handlerThread.join()).isEqualTo("pagelab-out-of-memory");
        assertThatThrownBy(() -> handle.getLong(hog, 0)).hasMessageContaining("unmapped");
        assertThat(faultsReading(pool, handle, modest, 0, 37)).isZero();
    }

    @Test
    void agingDoesNotMakeIdleAnonymousPagesYoung() {
        PagePool pool = pools.open(exact(20_000)
                .policy("mglru")
                .reclaimer("kswapd")
                .minTtl(SECOND)
                .steppedBy(this::now)
                .onOutOfMemory(Region::close));
        Region region = pool.mapAnonymous(25_000 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 15_000);
        millis.addAndGet(Duration.ofHours(1).toMillis());

        for (int page = 15_000; page < 25_000; page++) {
            stamp(handle, region, page, page + 1);
            pool.stepReclaimer();
            assertThat(pool.statistics().regionsKilled()).isZero();
        }
    }

    @Test
    void aYoungPageDoesNotTurnAFailingStoreIntoAKill() {
        var store = new FaultyStore();
        PagePool pool = pools.open(
                exact(20).store(_ -> store).minTtl(SECOND).steppedBy(this::now).onOutOfMemory(Region::close));
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 19);
        millis.addAndGet(1000);
        stamp(handle, region, 19, 20);
        store.failAllWrites(true);

        assertThatThrownBy(() -> stamp(handle, region, 20, 21)).isInstanceOf(StoreException.class);

        assertThat(pool.statistics().regionsKilled()).isZero();
        assertThat(handle.getLong(region, 20 * PAGE)).isZero();
    }

    @Test
    void aFaultWhoseFramesOthersTookIsNotOutOfMemory() {
        var reclaimer = new TwoAtATime();
        PagePool pool = pools.open(exact(20)
                .policy("fifo")
                .reclaimer(_ -> reclaimer)
                .minTtl(SECOND)
                .steppedBy(this::now));
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 19);
        millis.addAndGet(1000);
        stamp(handle, region, 19, 20);
        List<PinnedPage> pins = IntStream.range(1, 19) // So that the search frees one page, and meets the young one.
                .mapToObj(page -> handle.pinForReading(region, page))
                .toList();
        reclaimer.afterNextSuccess = () -> {
            Insides.of(pool).parts().workers().drainBatches();
            stamp(pool.newHandle(), region, 21, 22);
            pins.forEach(PinnedPage::close);
        };

        stamp(handle, region, 20, 21);

        assertThat(wrongPages(handle, region, 19, 22)).isEmpty();
    }

    private long now() {
        return Duration.ofMillis(millis.get()).toNanos();
    }

    private static final class TwoAtATime implements Reclaimer {
        Runnable afterNextSuccess = () -> {};

        @Override
        public int reserve() {
            return 0;
        }

        @Override
        public int directTarget() {
            return 2;
        }

        @Override
        public boolean worksInBackground() {
            return false;
        }

        @Override
        public boolean shouldWake(int freeFrames) {
            return false;
        }

        @Override
        public void directReclaimSucceeded() {
            Runnable action = afterNextSuccess;
            afterNextSuccess = () -> {};
            action.run();
        }

        @Override
        public long step(ReclaimHost host, long nowNanos) {
            return UNTIL_WOKEN;
        }
    }
}
