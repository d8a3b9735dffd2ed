package io.pagelab.shootdown;

import static io.pagelab.harness.Internals.confined;
import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Protection;
import io.pagelab.Region;
import io.pagelab.access.AccessParts;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code tlb.mode}, {@code tlb.gather} and {@code freeBatch} do to a whole pool. */
class ModesTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @ParameterizedTest
    @CsvSource({"lazy, 64, 0", "eager, 64, 131", "batched, 64, 4", "batched, 65, 3", "batched, 4096, 2"})
    void anUnmapTakesOneShootdownAndOneForEachGather(String mode, String gather, int shootdowns) {
        PagePool pool = pools.open(in(mode, 256).set("tlb.gather", gather));
        Region region = pool.mapAnonymous(131 * PAGE);
        try (Handle user = pool.newHandle()) { // One that was collected would no longer be there to skip.
            stamp(user, region, 0, 131);

            region.unmap(0, 130 * PAGE);
        }

        assertThat(pool.statistics().mechanismCounters().get("shootdowns")).isEqualTo(shootdowns);
        assertThat(pool.statistics().mechanismCounters().get("shootdownSkips")).isEqualTo(shootdowns);
        assertThat(pool.statistics().residentFrames()).isOne();
    }

    @Test
    void eachFreedTableTakesAShootdown() {
        PagePool pool = pools.open(in("batched", 4));
        Region region = pool.mapAnonymous(PAGE);
        stamp(pool.newHandle(), region, 0, 1);

        region.close();

        assertThat(pool.statistics().mechanismCounters().get("shootdowns"))
                .as("the region, four tables and a gather")
                .isEqualTo(6);
    }

    @ParameterizedTest
    @CsvSource({"eager, 33, 33, 0, 1", "batched, 33, 1, 33, 0", "batched, 34, 1, 0, 1", "batched, 65, 2, 0, 1"})
    void reclaimInvalidatesTheRangeThatEnclosesItsVictims(
            String mode, int victims, int shootdowns, int singlePages, int flushes) {
        PagePool pool = pools.open(in(mode, 128).policy("fifo"));
        Region region = pool.mapAnonymous(128 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 128);

        assertThat(reclaim(pool, victims)).isEqualTo(victims);
        handle.getLong(region, 127 * PAGE);

        assertThat(pool.statistics().mechanismCounters())
                .extractingByKeys("shootdowns", "tlbPageInvalidations", "tlbFlushes")
                .containsExactly((long) shootdowns, (long) singlePages, (long) flushes);
    }

    @Test
    void aFrameWithManyMappersIsShotDownInEachOfTheirSpaces() {
        PagePool pool = pools.open(in("batched", 4));
        Handle handle = pool.newHandle();
        stamp(handle, pool.mapAnonymous(PAGE), 0, 1);
        List<AddressSpace> children = Stream.generate(pool::fork).limit(20).toList();
        long before = pool.statistics().mechanismCounters().get("shootdowns");

        reclaim(pool, 1);

        assertThat(pool.statistics().mechanismCounters().get("shootdowns") - before)
                .isEqualTo(21);
        assertThat(children)
                .allMatch(child ->
                        wrongPages(handle, child.regions().getFirst(), 0, 1).isEmpty());
    }

    @Test
    void aThreadIsLazyWhileItLoadsWaitsOrHoldsAPinAndAfterItThrows() {
        PagePool pool = pools.open(in("eager", 8).latchLimit(Duration.ofHours(1)));
        var store = new FaultyStore();
        Region file = pool.map(store, PAGE);
        Region region = pool.mapAnonymous(2 * PAGE);
        var gate = new Gate();
        store.duringRead = gate;
        Task<Long> loader = Task.call(() -> pool.newHandle().getLong(file, 0));
        gate.awaitArrival();
        try (PinnedPage _ = pool.newHandle().pinForWriting(region, 0)) {
            Task<Long> behindLoad =
                    Task.call(() -> pool.newHandle().getLong(file, 0)).awaitBlocked();
            MemorySegment readOnly = MemorySegment.ofArray(new byte[1]).asReadOnly();
            Handle failing = pool.newHandle();
            failing.putLong(region, PAGE, 1);
            assertThatThrownBy(() -> failing.read(region, PAGE, readOnly)).isInstanceOf(IllegalArgumentException.class);

            region.protect(PAGE, PAGE, Protection.READ_ONLY);

            assertThat(pool.statistics().mechanismCounters().get("shootdownWaits")
                            + pool.statistics().mechanismCounters().get("shootdownSkips"))
                    .isEqualTo(4);
            assertThat(pool.statistics().mechanismCounters().get("shootdownTimeouts"))
                    .isZero();
            gate.open();
            assertThat(List.of(loader.get(), behindLoad.get())).containsOnly(0L);
        }
    }

    @Test
    void aClosedHandleIsNoLongerAUser() {
        PagePool pool = pools.open(in("eager", 4));
        Region region = pool.mapAnonymous(PAGE);
        try (Handle handle = pool.newHandle()) {
            handle.getLong(region, 0);
        }

        region.protect(0, PAGE, Protection.READ_ONLY);

        assertThat(pool.statistics().mechanismCounters().get("shootdowns")).isOne();
        assertThat(pool.statistics().mechanismCounters().get("shootdownSkips")).isZero();
    }

    static List<String> reclaimers() {
        return PagePool.reclaimers();
    }

    @ParameterizedTest
    @MethodSource("reclaimers")
    void aSteppedPoolFaultsAlikeInEveryMode(String reclaimer) {
        List<PoolStatistics> byMode = Stream.of("lazy", "eager", "batched")
                .map(mode -> replay(with(reclaimer, in(mode, 512))))
                .toList();

        assertThat(byMode)
                .map(PoolStatistics::faults)
                .containsOnly(byMode.getFirst().faults());
        PoolStatistics eager = byMode.get(1);
        assertThat(eager.mechanismCounters().get("shootdowns"))
                .isEqualTo(eager.evictions() + eager.demotions() + eager.promotions())
                .isPositive();
        assertThat(byMode.get(2).mechanismCounters().get("shootdowns")
                        < eager.mechanismCounters().get("shootdowns"))
                .as("batched saves shootdowns, unless each search frees one frame")
                .isEqualTo(!reclaimer.equals("demand"));
    }

    @ParameterizedTest
    @CsvSource({
        "eager, demand",
        "eager, kswapd",
        "eager, cachelib",
        "batched, kswapd",
        "batched, xnu",
        "batched, cachelib",
        "batched, lpet"
    })
    void noByteIsWrong(String mode, String reclaimer, @TempDir Path folder) throws IOException {
        PoolStatistics statistics = Model.checkBriefly(pools, with(reclaimer, in(mode, Model.FRAMES)), folder);

        assertThat(statistics.mechanismCounters().get("shootdowns")).isPositive();
    }

    @ParameterizedTest
    @CsvSource({"1, 256", "16, 16", "100, 3", "4096, 1"})
    void freeBatchSetsHowManyFramesARefillTakes(String size, int refills) {
        PagePool pool = pools.open(exact(256).set("freeBatch", size));
        Region region = pool.mapAnonymous(256 * PAGE);

        stamp(pool.newHandle(), region, 0, 256);

        assertThat(pool.statistics().mechanismCounters().get("batchRefills")).isEqualTo(refills);
        assertThat(pool.statistics().evictions()).isZero();
    }

    @Test
    void aFreeBatchLargerThanThePoolStarvesNobody(@TempDir Path folder) throws IOException {
        Model.checkBriefly(pools, exact(Model.FRAMES).reclaimer("kswapd").set("freeBatch", "4096"), folder);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"tlb.mode; ipi; lazy, eager, batched", "tlb.gather; 0; 1 to 4096", "freeBatch; 4097; 1 to 4096"})
    void aBadValueIsRefusedWithTheGoodOnes(String key, String value, String good) {
        assertThatThrownBy(() -> exact(4).set(key, value))
                .hasMessageContaining(key)
                .hasMessageContaining(good);
    }

    @Test
    void theAuditNoticesAGatherThatWasLeftOpen() {
        PagePool pool = pools.open(in("batched", 4));
        var gather = Insides.of(pool).parts().workers().open().gather();

        gather.begin();

        assertThatThrownBy(pool::checkInvariants).hasMessageContaining("gather");
        gather.end();
    }

    private PoolStatistics replay(PoolBuilder builder) {
        long[] now = {0};
        PagePool pool = pools.open(confined(builder.steppedBy(() -> now[0])));
        Region region = pool.mapAnonymous(2048 * PAGE);
        Handle handle = pool.newHandle();
        var random = new SplittableRandom(1);
        for (int access = 0; access < 4000; access++) {
            now[0] += 100_000;
            handle.getLong(region, random.nextLong(2048) * PAGE);
            pool.stepReclaimer();
        }
        return pool.statistics();
    }

    private static int reclaim(PagePool pool, int frames) {
        AccessParts parts = Insides.of(pool).parts();
        return parts.evictors().newScan(parts.workers().open()).reclaim(frames, 2, 0);
    }

    private static PoolBuilder in(String mode, int frames) {
        return exact(frames).set("tlb.mode", mode);
    }

    private static PoolBuilder with(String reclaimer, PoolBuilder builder) {
        return builder.reclaimer(reclaimer).policy(reclaimer.equals("xnu") ? "xnu" : "clock");
    }
}
