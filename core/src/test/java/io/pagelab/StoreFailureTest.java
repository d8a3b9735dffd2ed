package io.pagelab;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.StoreException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoreFailureTest {
    private static final int FRAMES = 8;

    @RegisterExtension
    final Pools pools = new Pools();

    private final FaultyStore store = new FaultyStore();
    private final PagePool pool = pools.open(exact(FRAMES));
    private final Region region = pool.map(store, 100 * PAGE);
    private final Handle handle = pool.newHandle();

    @Test
    void aFailedReadLeavesNoTraceAndARetryWorks() {
        stamp(handle, region, 0, 20);
        store.failReads = true;
        for (int i = 0; i < 2 * FRAMES; i++) {
            assertFails(() -> handle.getLong(region, 0), "cannot read page 0 of the faulty store: Input/output error");
            assertFails(() -> handle.putLong(region, 99 * PAGE, 1), "cannot read page 99");
        }
        pool.checkInvariants();
        store.failReads = false;
        assertThat(wrongPages(handle, region, 0, 20)).isEmpty();
    }

    @Test
    void aFullDiskStopsNewWritesKeepsEveryPageReadableAndIsForgottenOnceMended() {
        stamp(handle, region, 0, 40);
        store.failAllWrites(true);

        assertFails(() -> handle.putLong(region, 40 * PAGE, 1), "No space left on device");
        assertFails(region::flush, "No space left on device");
        assertFails(region::close, "No space left on device");
        assertFails(pool::close, "No space left on device");
        assertThat(wrongPages(handle, region, 0, 40)).isEmpty();
        byte[] page = new byte[PAGE];
        handle.read(region, 0, page, 0, PAGE);
        assertThat(page[0]).isEqualTo((byte) stampOf(0));

        store.failAllWrites(false);
        stamp(handle, region, 40, 60);
        region.flush();
        assertThat(LongStream.range(0, 60)).allMatch(index -> store.durableLong(index) == stampOf(index));
    }

    @ParameterizedTest
    @ValueSource(strings = {"demand", "kswapd"})
    void aFullSwapAreaIsNamedAndLosesNothing(String reclaimer) {
        PagePool limited = pools.open(exact(32).reclaimer(reclaimer).swapLimit(16 * PAGE));
        Region anonymous = limited.mapAnonymous(100 * PAGE);
        Handle own = limited.newHandle();
        var written = new AtomicInteger();

        assertThatThrownBy(() -> {
                    for (; written.get() < 100; written.incrementAndGet()) {
                        stamp(own, anonymous, written.get(), written.get() + 1);
                    }
                })
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("swap limit");

        assertThat(written.get()).isBetween(46, 48);
        assertThat(wrongPages(own, anonymous, 0, written.get())).isEmpty();
        anonymous.close();
        stamp(own, limited.mapAnonymous(40 * PAGE), 0, 40);
    }

    @Test
    void aWriterThatKeepsFailingDoesNotShutOutReadersOfItsPage() {
        stamp(handle, region, 0, 40);
        store.failAllWrites(true);
        assertFails(() -> handle.putLong(region, 0, 1), "No space");
        var writing = new Gate();
        store.failWrites = _ -> {
            writing.run();
            return true;
        };
        Task<Void> writer = Task.run(() -> pool.newHandle().putLong(region, 0, 1));
        writing.awaitArrival();

        assertThat(handle.getLong(region, 0)).isEqualTo(stampOf(0));

        writing.open();
        assertFails(writer::get, "No space");
        region.discard();
    }

    @Test
    void aDeadStoreIsNotTriedOnceForEveryDirtyPage() {
        PagePool large = pools.open(exact(4096));
        Region pages = large.map(store, 5000 * PAGE);
        Handle own = large.newHandle();
        stamp(own, pages, 0, 4096);
        store.failAllWrites(true);
        assertFails(() -> own.putLong(pages, 4096 * PAGE, 1), "No space");
        assertThat(store.writes).hasValueLessThanOrEqualTo(16 * 25);
        assertThat(large.statistics().failedWrites()).isEqualTo(store.writes.get());
        pages.discard();
    }

    @Test
    void oneBadPageOrStoreDoesNotStopTheOthers() {
        stamp(handle, region, 0, FRAMES - 1);
        store.failWrites = page -> page < FRAMES - 1;
        var healthy = new FaultyStore();
        Region other = pool.map(healthy, 50 * PAGE);
        stamp(handle, other, 0, 50);
        stamp(handle, region, 50, 100);
        stamp(handle, other, 49, 50);

        assertFails(pool::flush, "the faulty store");
        assertThat(healthy.durableLong(49)).isEqualTo(stampOf(49));
        store.failAllWrites(false);
    }

    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#policies")
    void aLongRunOfUnwritablePagesDoesNotJamAPoolWhoseOthersCanLeave(String policy) {
        PagePool large = pools.open(exact(1024).policy(policy));
        Region pages = large.map(store, 3000 * PAGE);
        Handle own = large.newHandle();
        store.failWrites = page -> page < 300;
        stamp(own, pages, 0, 3000);
        assertThat(wrongPages(own, pages, 0, 3000)).isEmpty();
        pages.discard();
    }

    @Test
    void aFailedEvictionDuringAFlushLeavesThePageDirty() {
        stamp(handle, region, 0, 1);
        store.duringSync = () -> {
            store.failAllWrites(true);
            faultsReading(pool, handle, region, 1, 50);
            store.failAllWrites(false);
        };
        region.flush();
        store.duringSync = () -> {};
        int writes = store.writes.get();
        region.flush();
        assertThat(store.writes).hasValue(writes + 1);
    }

    @Test
    void aSyncThatThrowsAnErrorCountsAsFailedToo() {
        stamp(handle, region, 0, 2 * FRAMES);
        store.duringSync = () -> {
            throw new OutOfMemoryError();
        };
        assertThatThrownBy(region::flush).isInstanceOf(OutOfMemoryError.class);
        store.duringSync = () -> {};
        assertFails(region::flush, "may be lost");
        region.discard();
    }

    @Test
    void aStoreThatFailsToCloseDoesNotKeepTheOthersOpen() {
        var other = new FaultyStore();
        pool.map(other, PAGE);
        store.duringClose = () -> {
            throw new UnsupportedOperationException();
        };
        assertFails(pool::close, "cannot close the faulty store");
        assertThat(other.closed).isTrue();
    }

    /** A file that stayed open could have a system call under way on the frames that the pool then frees. */
    @Test
    void anErrorFromOneCloseDoesNotKeepTheOthersOpen() {
        var error = new NoClassDefFoundError("of the store");
        var second = new FaultyStore();
        var last = new FaultyStore();
        pool.map(second, PAGE);
        pool.map(last, PAGE);
        store.duringClose = () -> {
            throw error;
        };
        second.duringClose = store.duringClose;
        assertThatThrownBy(pool::close).isSameAs(error);
        assertThat(last.closed).isTrue();
    }

    @Test
    void aPoolDoesNotCloseAStoreUnderARegionThatIsClosingItself() {
        var last = new FaultyStore();
        pool.map(last, PAGE);
        var poolSyncing = new Gate();
        last.duringSync = poolSyncing;
        Task<Void> poolClose = Task.run(pool::close);
        poolSyncing.awaitArrival();
        var regionSyncing = new Gate();
        store.duringSync = regionSyncing;
        Task<Void> regionClose = Task.run(region::close);
        regionSyncing.awaitArrival();

        poolSyncing.open();
        while (!poolSyncing.isPassed()) {
            Thread.yield();
        }
        poolClose.awaitBlocked();
        assertThat(store.closed).isFalse();

        regionSyncing.open();
        regionClose.get();
        poolClose.get();
    }

    @Test
    void afterAFailedSyncTheNextFlushWritesThePagesAgain() {
        stamp(handle, region, 0, FRAMES);
        store.failSync = true;
        assertFails(region::flush, "cannot sync the faulty store");

        store.failSync = false;
        region.flush();

        assertThat(LongStream.range(0, FRAMES)).allMatch(page -> store.durableLong(page) == stampOf(page));
    }

    @Test
    void aFailedSyncThatMayHaveDroppedEvictedPagesIsNeverForgotten() {
        stamp(handle, region, 0, 2 * FRAMES);
        store.failSync = true;
        assertFails(region::flush, "may be lost");

        store.failSync = false;
        assertFails(region::flush, "may be lost");
        assertFails(() -> handle.getLong(region, 0), "may be lost");
        region.discard();
        assertThat(store.closed).isTrue();
    }

    @Test
    void evictionsThatAGoodSyncCoveredAreNotInDoubtLater() {
        stamp(handle, region, 0, 2 * FRAMES);
        region.flush();
        store.failSync = true;
        assertFails(region::flush, "cannot sync");
        store.failSync = false;
        assertThat(wrongPages(handle, region, 0, 2 * FRAMES)).isEmpty();
    }

    @Test
    void aWriteBetweenAFlushsWriteAndItsSyncLeavesThePageDirty() {
        handle.putLong(region, 0, 1);
        store.duringSync = () -> handle.putLong(region, 0, 2);
        region.flush();
        store.duringSync = () -> {};
        assertThat(store.durableLong(0)).isOne();

        faultsReading(pool, handle, region, 1, 50);

        assertThat(handle.getLong(region, 0)).isEqualTo(2);
    }

    @Test
    void aFlushWaitsForAnEvictionThatIsWritingOneOfItsPages() {
        stamp(handle, region, 0, 1);
        var writing = new Gate();
        store.duringWrite = writing;
        Task<Long> evictor = Task.call(() -> faultsReading(pool, pool.newHandle(), region, 1, 50));
        writing.awaitArrival();

        Task<Void> flush = Task.run(region::flush).awaitBlocked();
        writing.open();
        flush.get();

        assertThat(store.durableLong(0)).isEqualTo(stampOf(0));
        evictor.get();
    }

    @Test
    void aSlowLoadHoldsUpItsOwnPageAloneAndHappensOnce() {
        var reading = new Gate();
        store.duringRead = reading;
        Task<Long> loader = Task.call(() -> pool.newHandle().getAndAddLong(region, 0, 1));
        reading.awaitArrival();
        Task<Long> second =
                Task.call(() -> pool.newHandle().getAndAddLong(region, 0, 1)).awaitBlocked();

        stamp(handle, region, 1, 50);
        reading.open();

        assertThat(List.of(loader.get(), second.get())).containsExactly(0L, 1L);
        assertThat(store.reads).hasValue(50);
    }

    private static void assertFails(Runnable action, String message) {
        assertThatThrownBy(action::run).isInstanceOf(StoreException.class).hasMessageContaining(message);
    }
}
