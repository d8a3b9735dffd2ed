package io.pagelab.quota;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.QuotaException;
import io.pagelab.error.StoreException;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import io.pagelab.testing.Twist;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class QuotaTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    Path folder;

    private static AddressSpace spaceWithQuota(PagePool pool, int frames) {
        AddressSpace space = pool.newSpace();
        space.setQuota(frames);
        return space;
    }

    @ParameterizedTest
    @CsvSource({"clock, 3, 9", "clock, 4, 10", "clock-cold, 3, 10", "clock-cold, 4, 8"})
    void aSpaceFaultsAsAClockWithItsQuotaOfFramesWould(String policy, int quota, long faults) {
        PagePool pool = pools.open(exact(64).policy(policy));
        Region region = spaceWithQuota(pool, quota).mapAnonymous(6 * PAGE);
        Handle handle = pool.newHandle();
        LongStream.of(1, 2, 3, 4, 1, 2, 5, 1, 2, 3, 4, 5).forEach(page -> handle.getLong(region, page * PAGE));

        assertThat(pool.statistics().faults()).isEqualTo(faults);
        assertThat(pool.statistics().quotaEvictions()).isEqualTo(faults - quota);
    }

    static Stream<Arguments> designs() {
        return Stream.concat(
                PagePool.policies().stream().map(policy -> Arguments.of(policy, "demand")),
                PagePool.reclaimers().stream().map(reclaimer -> Arguments.of("xnu", reclaimer)));
    }

    @ParameterizedTest
    @MethodSource("designs")
    void aSpaceAtItsQuotaEvictsOnlyItsOwnPages(String policy, String reclaimer) {
        PagePool pool =
                pools.open(exact(1024).policy(policy).reclaimer(reclaimer).steppedBy(() -> 0));
        Handle handle = pool.newHandle();
        Region neighbour = pool.mapAnonymous(64 * PAGE);
        stamp(handle, neighbour, 0, 64);
        AddressSpace space = spaceWithQuota(pool, 16);
        Region region = space.mapAnonymous(2048 * PAGE);

        stamp(handle, region, 0, 2048);

        assertThat(space.chargedFrames()).isEqualTo(16);
        assertThat(wrongPages(handle, region, 0, 2048)).isEmpty();
        assertThat(faultsReading(pool, handle, neighbour, 0, 64)).isZero();
    }

    @Test
    void theSearchLeavesOtherPagesAgesAlone() {
        PagePool pool = pools.open(exact(16).policy("clock"));
        Handle handle = pool.newHandle();
        stamp(handle, pool.mapAnonymous(12 * PAGE), 0, 12);
        stamp(handle, spaceWithQuota(pool, 4).mapAnonymous(64 * PAGE), 0, 64);

        assertThat(IntStream.range(0, 12)).allMatch(Insides.of(pool).view()::isReferenced);
    }

    @Test
    void aQuotaChargesAndTrimsThePagesThatAreThereAlready() {
        PagePool pool = pools.open(exact(128));
        AddressSpace space = pool.newSpace();
        Region region = space.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 100);
        stamp(handle, pool.mapAnonymous(10 * PAGE), 0, 10);
        handle.pinForReading(region, 7);

        space.setQuota(Integer.MAX_VALUE);
        assertThat(space.chargedFrames()).isEqualTo(100);

        space.setQuota(5);
        assertThat(space.chargedFrames()).isEqualTo(5);
        assertThat(pool.statistics().residentFrames()).isEqualTo(15);
        assertThat(Insides.of(region).space().account().slots()).isEqualTo(5);
        assertThat(wrongPages(handle, region, 0, 100)).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> space.setQuota(0));
    }

    @Test
    void aLowerQuotaHoldsThoughFaultsGoOnWhileItsRingIsRebuilt() {
        PagePool pool = pools.open(exact(32).policy("clock"));
        var store = new FaultyStore();
        var gate = new Gate();
        Handle handle = pool.newHandle();
        stamp(handle, pool.map(store, 12 * PAGE), 0, 12);
        AddressSpace space = spaceWithQuota(pool, 100);
        Region region = space.mapAnonymous(22 * PAGE);
        stamp(handle, region, 0, 20);
        store.duringWrite = gate;
        Task<Void> early = Task.run(() -> stamp(pool.newHandle(), region, 20, 21));
        gate.awaitArrival();
        Task<Void> lowering;

        try {
            lowering = Task.run(() -> space.setQuota(2)).awaitBlocked();
            stamp(handle, region, 21, 22);
        } finally {
            gate.open();
        }
        early.get();
        lowering.get();

        assertThat(space.chargedFrames()).isLessThanOrEqualTo(2);
    }

    @Test
    void aSharedPageStaysChargedToTheSpaceThatFaultedItIn() {
        PagePool pool = pools.open(exact(64));
        AddressSpace parent = spaceWithQuota(pool, 8);
        Region region = parent.mapAnonymous(32 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 8);

        AddressSpace child = parent.fork();
        Region copy = child.regions().getFirst();
        assertThat(wrongPages(handle, copy, 0, 8)).isEmpty();
        assertThat(child.chargedFrames()).isZero();

        stamp(handle, copy, 0, 2);
        assertThat(List.of(parent.chargedFrames(), child.chargedFrames())).containsExactly(8, 2);

        parent.close();
        assertThat(child.chargedFrames()).isEqualTo(8);
        stamp(handle, copy, 8, 32);
        assertThat(pool.statistics().residentFrames()).isEqualTo(8);
        assertThat(wrongPages(handle, copy, 0, 32)).isEmpty();
    }

    @Test
    void generationsOfForksShedNoChargeAndLeaveNothingBehind() {
        PagePool pool = pools.open(exact(64));
        AddressSpace space = spaceWithQuota(pool, 8);
        space.mapAnonymous(200 * PAGE);
        Handle handle = pool.newHandle();
        for (int page = 0; page < 200; page++) {
            AddressSpace child = space.fork();
            space.close();
            space = child;
            stamp(handle, space.regions().getFirst(), page, page + 1);
        }

        assertThat(pool.statistics().residentFrames()).isEqualTo(8);
        assertThat(Insides.of(space.regions().getFirst()).space().account().id())
                .isLessThan(2);
    }

    @Test
    void aFilesPagesAreChargedToTheSpaceThatReadsThemFirst() {
        PagePool pool = pools.open(exact(64));
        Region file = pool.map(new FaultyStore(), 40 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, file, 0, 10);
        AddressSpace space = spaceWithQuota(pool, 4);
        Region shared = space.mapShared(file, 0, 40 * PAGE);

        assertThat(wrongPages(handle, shared, 0, 10)).isEmpty();
        assertThat(space.chargedFrames()).isZero();
        stamp(handle, shared, 10, 40);
        assertThat(pool.statistics().residentFrames()).isEqualTo(14);
        stamp(handle, space.mapPrivate(file, 0, 40 * PAGE), 0, 40);
        assertThat(pool.statistics().residentFrames()).isEqualTo(14);

        space.close();
        assertThat(wrongPages(handle, file, 0, 40)).isEmpty();
    }

    @Test
    void privateCopiesThatWaitForTheirOriginalsLeaveRoomInTheQuotaToLoadOne() {
        PagePool pool = pools.open(exact(64).latchLimit(Duration.ofDays(1)));
        Handle handle = pool.newHandle();
        Region file = pool.map(new FaultyStore(), 2 * PAGE);
        AddressSpace space = spaceWithQuota(pool, 2);
        Region own = space.mapPrivate(file, 0, 2 * PAGE);
        List<Task<Long>> writers;

        try (PinnedPage _ = handle.pinForWriting(file, 0)) {
            writers = Stream.generate(() -> Task.call(() -> pool.newHandle().getAndAddLong(own, 0, 1))
                            .awaitBlocked())
                    .limit(2)
                    .toList();
            assertThat(handle.getLong(own, PAGE)).isZero();
        }

        assertThat(writers).map(Task::get).containsExactlyInAnyOrder(0L, 1L);
    }

    @Test
    void theCompressorGetsFramesForASpaceThatOnlyEvictsItsOwnPages() {
        PagePool pool = pools.open(
                exact(256).policy("xnu").reclaimer("xnu").swapLimit(0).steppedBy(() -> 0));
        Handle handle = pool.newHandle();
        Region region = spaceWithQuota(pool, 8).mapAnonymous(500 * PAGE);
        stamp(handle, region, 0, 8);
        faultsReading(pool, handle, pool.map(new FaultyStore(), 256 * PAGE), 0, 256);

        stamp(handle, region, 0, 500);

        assertThat(wrongPages(handle, region, 0, 500)).isEmpty();
    }

    @Test
    void aFolioCountsAllItsFrames() {
        PagePool pool = pools.open(exact(64));
        AddressSpace space = spaceWithQuota(pool, 10);
        Handle handle = pool.newHandle();
        stamp(handle, space.mapAnonymous(32 * PAGE, 4 * PAGE), 0, 32);

        assertThat(space.chargedFrames()).isEqualTo(8);
        assertThat(pool.statistics().quotaEvictions()).isEqualTo(24);
        assertThatThrownBy(() -> handle.getLong(space.mapAnonymous(16 * PAGE, 16 * PAGE), 0))
                .isInstanceOf(QuotaException.class)
                .hasMessageContaining("takes 16 frames");
    }

    @Test
    void withItsQuotaPinnedAFaultFailsAndNobodyIsKilled() {
        List<Region> offered = new ArrayList<>();
        PagePool pool = pools.open(exact(64).stallLimit(Duration.ofMillis(5)).onOutOfMemory(offered::add));
        Region region = spaceWithQuota(pool, 1).mapAnonymous(2 * PAGE);
        Handle handle = pool.newHandle();
        PinnedPage pinned = handle.pinForReading(region, 0);

        assertThatThrownBy(() -> handle.getLong(region, PAGE))
                .isInstanceOf(QuotaException.class)
                .hasMessageContainingAll("quota of 1 frames", "pinned");
        assertThat(offered).isEmpty();

        pinned.close();
        assertThat(handle.getLong(region, PAGE)).isZero();
    }

    @Test
    void withSwapFullWritesFailAndReadsGoOn() {
        PagePool pool = pools.open(exact(64).swapLimit(2 * PAGE));
        Region region = spaceWithQuota(pool, 4).mapAnonymous(8 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 6);

        assertThatThrownBy(() -> stamp(handle, region, 6, 7)).isInstanceOf(QuotaException.class);
        assertThat(wrongPages(handle, region, 0, 6)).isEmpty();
    }

    @Test
    void aFailedLoadLeavesNoCharge() {
        PagePool pool = pools.open(exact(8));
        var store = new FaultyStore();
        AddressSpace space = spaceWithQuota(pool, 4);
        Region shared = space.mapShared(pool.map(store, PAGE), 0, PAGE);
        store.failReads = true;

        assertThatThrownBy(() -> pool.newHandle().getLong(shared, 0)).isInstanceOf(StoreException.class);
        assertThat(space.chargedFrames()).isZero();
    }

    @Test
    void aQuotaOutranksTheMinimumTimeToLive() {
        PagePool pool = pools.open(exact(64).minTtl(Duration.ofDays(1)));
        stamp(pool.newHandle(), spaceWithQuota(pool, 4).mapAnonymous(16 * PAGE), 0, 16);

        assertThat(pool.statistics().residentFrames()).isEqualTo(4);
    }

    @Test
    void theAuditFindsAChargeThatOutlivesItsPage() {
        try (PagePool pool = exact(8).open()) {
            Account account = Insides.of(spaceWithQuota(pool, 4).mapAnonymous(PAGE))
                    .space()
                    .account();
            Insides.of(pool).parts().frames().charges().adopt(3, 1, account);

            assertThatIllegalStateException()
                    .isThrownBy(pool::checkInvariants)
                    .withMessageContaining("frame 3 is charged");
        }
    }

    @ParameterizedTest
    @CsvSource({"clock, demand, 1", "mglru, kswapd, 4", "xnu, xnu, 1", "cachelib-lru, cachelib, 1", "lpet, lpet, 1"})
    void theModelHoldsWhileQuotasChangeAndForksComeAndGo(String policy, String reclaimer, int folioPages)
            throws IOException {
        PoolBuilder builder = exact(2 * Model.FRAMES).policy(policy).reclaimer(reclaimer);

        assertThat(Model.checkWith(new Tenants(), folioPages, pools, builder, folder)
                        .quotaEvictions())
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lazy", "eager", "batched"})
    void theModelHoldsWithQuotasInAPoolThatIsResized(String tlbMode) throws IOException {
        PoolBuilder builder = exact(Model.FRAMES)
                .set("tlb.mode", tlbMode)
                .set("nodes", "2")
                .set("zones", "normal:1,movable:3")
                .set("maxMemory", Integer.toString(96 * PAGE));
        Twist both = new Tenants() {
            @Override
            public void interfere(PagePool pool) {
                super.interfere(pool);
                pool.resize(random.nextInt(32, 97));
            }
        };

        assertThat(Model.checkWith(both, 1, pools, builder, folder).migrations())
                .isPositive();
    }

    /** The anonymous pages are in one space, and the file is reached from another. */
    private static class Tenants implements Twist {
        final SplittableRandom random = new SplittableRandom(1);
        private AddressSpace heap;
        private AddressSpace reader;

        @Override
        public void prepare(PagePool pool) {
            heap = spaceWithQuota(pool, 24);
            reader = spaceWithQuota(pool, 8);
        }

        @Override
        public Region mapAnonymous(PagePool pool, long size, int pageSize) {
            return heap.mapAnonymous(size, pageSize);
        }

        @Override
        public Region viewOf(Region file) {
            return reader.mapShared(file, 0, file.size());
        }

        @Override
        public void interfere(PagePool pool) {
            reader.setQuota(random.nextBoolean() ? 6 : 40);
            assertThat(heap.chargedFrames()).isLessThanOrEqualTo(24);
            reader.fork().close();
        }
    }
}
