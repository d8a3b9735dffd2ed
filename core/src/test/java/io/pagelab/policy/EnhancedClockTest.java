package io.pagelab.policy;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.evict.PolicyView;
import io.pagelab.spi.PolicyHost;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnhancedClockTest {
    private static final String EARLY = "enhanced-clock-writeback";

    @RegisterExtension
    final Pools pools = new Pools();

    private final FaultyStore store = new FaultyStore();
    private PagePool pool;
    private Region region;
    private Handle handle;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theTextbookFramesLoseTheSecondOnTheFifthVisit(boolean early) {
        List<PolicyHost> hosts = new ArrayList<>();
        use(pools.open(exact(3).policy(host -> {
            hosts.add(host);
            return early ? new EarlyWriteClock((PolicyView) host) : new DeferredWriteClock((PolicyView) host);
        })));
        List<Long> written = new ArrayList<>();
        store.failWrites = page -> !written.add(page);
        stamp(handle, region, 0, 2);
        faultsReading(pool, handle, region, 2, 3);
        hosts.getFirst().clearReferenced(1); // Now (1,1) (0,1) (1,0).

        faultsReading(pool, handle, region, 3, 4);
        assertThat(written).isEqualTo(early ? List.of(0L, 1L) : List.of(1L));
        assertThat(hosts.getFirst().isDirty(0)).isEqualTo(!early);

        // The sixth and seventh visits find frames 2 and 0 at (0,0).
        faultsReading(pool, handle, region, 4, 6);
        assertThat(written).isEqualTo(early ? List.of(0L, 1L) : List.of(1L, 0L));
        assertThat(faultsReading(pool, handle, region, 3, 6)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"enhanced-clock", EARLY})
    void faultsAndWritesFollowTheTextbookTable(String policy) {
        for (int frames : new int[] {1, 3, 20, 300}) {
            use(pools.open(exact(frames).policy(policy)));
            var model = new Textbook(frames, policy.equals(EARLY));
            var random = new SplittableRandom(frames);
            for (int i = 0; i < 10_000; i++) {
                int page = random.nextInt(random.nextInt(1, 3 * frames + 2));
                boolean write = random.nextInt(3) == 0;
                model.access(page, write);
                if (write) {
                    handle.putLong(region, (long) page * PAGE, i);
                } else {
                    handle.getLong(region, (long) page * PAGE);
                }
            }
            assertThat(pool.statistics().faults()).isEqualTo(model.faults);
            assertThat(pool.statistics().writeBacks()).isEqualTo(model.writes);
        }
    }

    @Test
    void aWriteDuringAnEarlyWriteBackWaitsAndDirtiesThePageAgain() {
        openWithOneDirtyPage();
        var writing = new Gate();
        store.duringWrite = writing;
        Task<Void> fault = Task.run(() -> pool.newHandle().getLong(region, 2 * PAGE));
        writing.awaitArrival();

        assertThat(handle.getLong(region, 0)).isEqualTo(stampOf(0));
        Task<Void> writer =
                Task.run(() -> pool.newHandle().putLong(region, 0, 7)).awaitBlocked();
        writing.open();
        fault.get();
        writer.get();

        region.flush();
        assertThat(store.durableLong(0)).isEqualTo(7);
    }

    @Test
    void aFailedEarlyWriteBackLeavesThePageDirty() {
        openWithOneDirtyPage();
        store.failAllWrites(true);
        faultsReading(pool, handle, region, 2, 3);
        assertThat(pool.statistics().failedWrites()).isPositive();
        assertThat(pool.statistics().policyCounters()).containsEntry("earlyWriteBacks", 0L);

        store.failAllWrites(false);
        region.flush();
        assertThat(store.durableLong(0)).isEqualTo(stampOf(0));
    }

    @Test
    void noFlushSucceedsOnceASyncMayHaveDroppedAnEarlyWriteBack() {
        openWithOneDirtyPage();
        faultsReading(pool, handle, region, 2, 3);
        assertThat(pool.statistics().policyCounters()).containsEntry("earlyWriteBacks", 1L);
        assertThat(faultsReading(pool, handle, region, 0, 1)).isZero();

        store.failSync = true;
        assertThatThrownBy(region::flush).isInstanceOf(StoreException.class);
        store.failSync = false;

        assertThatThrownBy(region::flush).hasMessageContaining("may be lost");
        region.discard();
    }

    @Test
    void anAnonymousPageWrittenEarlyGivesUpItsSlotAtTheNextWrite() {
        pool = pools.open(exact(2).policy(EARLY));
        region = pool.mapAnonymous(10 * PAGE);
        handle = pool.newHandle();
        handle.putLong(region, 0, 7);
        faultsReading(pool, handle, region, 1, 3);
        assertThat(pool.statistics().swappedPages()).isOne();

        stamp(handle, region, 0, 1);
        assertThat(pool.statistics().swappedPages()).isZero();

        faultsReading(pool, handle, region, 3, 10);
        assertThat(wrongPages(handle, region, 0, 1)).isEmpty();
    }

    /** The next fault writes page 0 and evicts page 1. */
    private void openWithOneDirtyPage() {
        use(pools.open(exact(2).policy(EARLY)));
        stamp(handle, region, 0, 1);
        faultsReading(pool, handle, region, 1, 2);
    }

    private void use(PagePool opened) {
        pool = opened;
        region = pool.map(store, 1000 * PAGE);
        handle = pool.newHandle();
    }

    /** Both variants with real bits for accessed, dirty and "needs a write". */
    private static final class Textbook {
        private final boolean early;
        private final int[] pages;
        private final boolean[] accessed;
        private final boolean[] dirty;
        private final boolean[] needsWrite;
        private int hand;
        long faults;
        long writes;

        Textbook(int frames, boolean early) {
            this.early = early;
            pages = new int[frames];
            accessed = new boolean[frames];
            dirty = new boolean[frames];
            needsWrite = new boolean[frames];
            Arrays.fill(pages, -1);
        }

        void access(int page, boolean write) {
            int frame = 0;
            while (frame < pages.length && pages[frame] != page) {
                frame++;
            }
            if (frame == pages.length) {
                faults++;
                frame = victim();
                writes += needsWrite[frame] ? 1 : 0;
                needsWrite[frame] = false;
                pages[frame] = page;
            }
            accessed[frame] = true;
            dirty[frame] |= write;
        }

        private int victim() {
            while (true) {
                int frame = hand;
                hand = (hand + 1) % pages.length;
                if (early && dirty[frame]) {
                    dirty[frame] = false;
                    writes++;
                } else if (accessed[frame]) {
                    accessed[frame] = false;
                } else if (dirty[frame]) {
                    dirty[frame] = false;
                    needsWrite[frame] = true;
                } else {
                    return frame;
                }
            }
        }
    }
}
