package io.pagelab.evict;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.testing.JoinedDisk;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.util.concurrent.CountDownLatch;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinedWritesTest {
    @RegisterExtension
    final Pools pools = new Pools();

    private final JoinedDisk store = new JoinedDisk();
    private PagePool pool;
    private Handle handle;
    private Region region;

    @Test
    void aFlushWritesEachStretchOfDirtyPagesInOneCall() {
        open(exact(256), false);
        stamp(handle, region, 0, 70);
        handle.getLong(region, 70 * PAGE);
        stamp(handle, region, 71, 72);
        stamp(handle, region, 510, 514);
        region.flush();
        region.flush();
        assertThat(store.writes).containsExactly("0+64", "64+6", "71+1", "510+4");
        assertThat(pool.statistics().writeBacks()).isEqualTo(75);
    }

    @Test
    void aFlushThatFailsHalfWayWritesAllOfItAgain() {
        open(exact(256), false);
        stamp(handle, region, 0, 10);
        store.disk.failWrites = page -> page == 5;
        assertThatThrownBy(region::flush).isInstanceOf(StoreException.class).hasMessageContaining("pages 0 to 9");
        store.disk.failAllWrites(false);
        region.flush();
        assertThat(store.writes).containsExactly("0+10", "0+10");
        assertDurable(10);
    }

    @Test
    void aFlushHoldsNoPageWhileItWaitsForAnother() throws InterruptedException {
        open(exact(256), false);
        stamp(handle, region, 0, 4);
        var writing = new CountDownLatch(1);
        store.disk.duringWrite = writing::countDown;
        Task<Void> flush;
        try (PinnedPage _ = handle.pinForWriting(region, 3)) {
            flush = Task.run(region::flush);
            writing.await();
            stamp(handle, region, 2, 3);
        }
        flush.get();
        assertThat(store.writes).containsExactly("0+3", "3+1");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void reclaimWritesEachPageOnceInFewCalls(boolean anonymous) {
        open(exact(64), anonymous);
        stamp(handle, region, 0, 640);
        assertThat(wrongPages(handle, region, 0, 640)).isEmpty();
        assertThat(pool.statistics().writeBacks()).isEqualTo(640);
        assertThat(store.writes).hasSizeLessThan(80);
    }

    @Test
    void aNeighbourInUseIsLeftDirty() {
        open(exact(64), false);
        stamp(handle, region, 0, 65);
        store.writes.clear();
        for (long page = 65; page < 100; page++) {
            stamp(handle, region, 20, 21);
            stamp(handle, region, page, page + 1);
        }
        assertThat(store.writes).contains("16+4");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aJoinedWriteThatFailsHalfWayCleansNoPage(boolean anonymous) {
        open(exact(64), anonymous);
        store.disk.failWrites = _ -> store.disk.writes.get() % 23 == 5;
        stamp(handle, region, 0, 200);
        assertThat(pool.statistics().failedWrites()).isPositive();
        store.disk.failAllWrites(false);
        assertThat(wrongPages(handle, region, 0, 200)).isEmpty();
    }

    @Test
    void aFailedSyncMayHaveLostAJoinedWrite() {
        open(exact(64), false);
        stamp(handle, region, 0, 65);
        assertThat(store.writes).containsExactly("0+16");
        store.disk.failSync = true;
        assertThatThrownBy(region::flush).hasMessageContaining("may be lost");
        region.discard();
    }

    @Test
    void theSettingOrASteppedPoolKeepsReclaimToSinglePages() {
        open(exact(64).set("writeCluster", "1"), false);
        stamp(handle, region, 0, 100);
        open(exact(64).steppedBy(() -> 0), false);
        stamp(handle, region, 0, 100);
        assertThat(store.writes).hasSize(72).allMatch(call -> call.endsWith("+1"));
    }

    private void open(PoolBuilder builder, boolean anonymous) {
        builder.policy("clock").set("readAhead", "0");
        pool = pools.open(anonymous ? builder.store(_ -> store) : builder);
        handle = pool.newHandle();
        region = anonymous ? pool.mapAnonymous(1000 * PAGE) : pool.map(store, 1000 * PAGE);
    }

    private void assertDurable(int pages) {
        assertThat(LongStream.range(0, pages)).allMatch(page -> store.disk.durableLong(page) == stampOf(page));
    }
}
