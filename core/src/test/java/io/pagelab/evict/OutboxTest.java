package io.pagelab.evict;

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
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.StoreException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Batched writes to a remote store, under every policy. */
@ParameterizedClass
@MethodSource("io.pagelab.PagePool#policies")
class OutboxTest {
    private static final int FRAMES = 64;
    private static final int LOW = 32;

    @RegisterExtension
    final Pools pools = new Pools();

    @Parameter
    String policy;

    private final FaultyRemoteStore store = new FaultyRemoteStore();
    private PagePool pool;
    private Region region;
    private Handle handle;

    @Test
    void victimsShareRoundTripsAndTheStoreKeepsOnlyWhatIsEvicted() {
        open(builder());
        stamp(handle, region, 0, 1000);
        assertThat(wrongPages(handle, region, 0, 1000)).isEmpty();

        if (!writesEarly()) {
            assertThat(store.pages).hasSize(1000 - pool.statistics().residentFrames());
            assertThat(store.largestBatch).hasValue(FaultyRemoteStore.BATCH);
            assertThat(store.trips).hasValueLessThan((int) pool.statistics().writeBacks() / 4);
        }
        region.close();
        assertThat(store.pages).isEmpty();
    }

    @Test
    void refusedPagesStayResidentAndThePolicyOffersThemAgain() {
        open(builder());
        stamp(handle, region, 0, FRAMES);
        store.fails = _ -> true;
        assertThatThrownBy(() -> stamp(handle, region, FRAMES, FRAMES + 1))
                .isInstanceOf(StoreException.class)
                .hasMessage("cannot write to the faulty remote store: Connection reset");
        pool.checkInvariants();
        assertThat(store.pages).isEmpty();
        assertThat(faultsReading(pool, handle, region, 0, FRAMES)).isZero();

        store.fails = _ -> false;
        assertThatThePolicyCanEvictEveryPage();
    }

    @Test
    void anErrorInABatchLosesNoPageAndNoLock() {
        open(builder());
        stamp(handle, region, 0, FRAMES);
        store.fails = _ -> {
            throw new OutOfMemoryError();
        };
        assertThatThrownBy(() -> stamp(handle, region, FRAMES, FRAMES + 1)).isInstanceOf(OutOfMemoryError.class);
        pool.checkInvariants();

        store.fails = _ -> false;
        assertThatThePolicyCanEvictEveryPage();
    }

    @Test
    void afterOneRefusedBatchASearchWritesSinglePages() {
        open(builder());
        var batches = new AtomicLong();
        store.fails = count -> count > 1 && batches.incrementAndGet() > 0;
        stamp(handle, region, 0, 500);
        assertThat(wrongPages(handle, region, 0, 500)).isEmpty();
        assertThat(batches).hasValueLessThanOrEqualTo(pool.statistics().directReclaims());
    }

    @Test
    void cleanPagesLeaveWhileTheStoreIsDead() {
        open(builder());
        Region file = pool.map(new FaultyStore(), 200 * PAGE);
        stamp(handle, region, 0, FRAMES - 2);
        store.fails = _ -> true;
        assertThat(faultsReading(pool, handle, file, 0, 200)).isEqualTo(200);
        assertThat(faultsReading(pool, handle, region, 0, FRAMES - 2)).isZero();
        assertThat(pool.statistics().residentFrames())
                .as("the last read got a frame")
                .isGreaterThan(FRAMES - 2);
    }

    @Test
    void aBatchFillsTheLastSlotsOfSwap() {
        open(builder().swapLimit(11 * PAGE));
        assertThatThrownBy(() -> stamp(handle, region, 0, 1000))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("swap limit");
        assertThat(store.pages).hasSize(11);
        assertThat(wrongPages(handle, region, 0, FRAMES + 11)).isEmpty();
    }

    @Test
    void whileABatchIsInFlightItsPagesCanBeReadAndWritesAreNotLost() {
        open(builder());
        stamp(handle, region, 0, FRAMES);
        var gate = new Gate();
        store.fails = _ -> {
            gate.run();
            return false;
        };
        Task<Void> reclaimer = Task.run(pool::stepReclaimer);
        gate.awaitArrival();
        assertThat(wrongPages(handle, region, 0, FRAMES)).isEmpty();
        Task<Void> writer = Task.run(() -> {
                    try (Handle own = pool.newHandle()) {
                        for (int page = 0; page < FRAMES; page++) {
                            own.putLong(region, page * PAGE, -stampOf(page));
                        }
                    }
                })
                .awaitBlocked();
        gate.open();
        reclaimer.get();
        writer.get();

        for (int page = 0; page < FRAMES; page++) {
            assertThat(handle.getLong(region, page * PAGE)).isEqualTo(-stampOf(page));
        }
    }

    @Test
    void noByteIsWrongWhenBatchesFailNowAndThen(@TempDir Path folder) throws IOException {
        store.fails = count -> count > 1 && store.trips.get() % 7 == 0;
        Model.checkBriefly(pools, builder(), folder);
        assertThat(store.pages).isEmpty();
    }

    private void assertThatThePolicyCanEvictEveryPage() {
        long swept = pool.statistics().fallbackEvictions();
        for (int round = 0; round < 30; round++) {
            stamp(handle, region, 500, 500 + FRAMES);
        }
        assertThat(pool.statistics().fallbackEvictions()).isEqualTo(swept);
        assertThat(faultsReading(pool, handle, region, 0, FRAMES)).isEqualTo(FRAMES);
        assertThat(wrongPages(handle, region, 0, FRAMES)).isEmpty();
    }

    /** Such a policy cleans pages one at a time, and so has no dirty victims. */
    private boolean writesEarly() {
        return policy.equals("enhanced-clock-writeback");
    }

    private PoolBuilder builder() {
        return exact(FRAMES)
                .policy(policy)
                .reclaimer("lpet")
                .set("lpet.low", Integer.toString(LOW))
                .store(_ -> store);
    }

    private void open(PoolBuilder builder) {
        pool = pools.open(builder.steppedBy(() -> 0));
        region = pool.mapAnonymous(1000 * PAGE);
        handle = pool.newHandle();
    }
}
