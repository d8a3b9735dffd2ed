package io.pagelab.zone;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static io.pagelab.zone.Places.bytesOf;
import static io.pagelab.zone.Places.counters;
import static io.pagelab.zone.Places.zoneOf;
import static io.pagelab.zone.Places.zonesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.ZoneKind;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.frame.Sections;
import io.pagelab.reclaim.Demand;
import io.pagelab.spi.Watermarks;
import io.pagelab.table.Entry;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Gate;
import io.pagelab.testing.Pools;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ZonesTest {
    private static final String[] LEVELS = {"kswapd.min", "kswapd.low", "kswapd.high"};

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void frame100000IsEntry1696OfSection3() {
        var builder = PagePool.builder().frames(8).reclaimer("demand").store("memory");
        PagePool pool = pools.open(builder.set("maxMemory", "1GiB"));
        Sections sections = Insides.of(pool).parts().frames().home().sections();

        assertThat(sections.sectionOf(100_000)).isEqualTo(3);
        assertThat(sections.placeInSection(100_000)).isEqualTo(1696);
    }

    @Test
    void spannedIncludesHolesAndPresentIncludesReservations() {
        var sections = new Sections(100, 4, 70);
        sections.setManaged(0, 0);
        sections.setManaged(2, 0);

        assertThat(List.of(sections.spanned(), sections.present(), sections.managed(), sections.end()))
                .containsExactly(64, 48, 38, 70);
    }

    @Test
    void theMinimumIsSharedAmongZonesByTheirSize() {
        PagePool pool =
                pools.open(PagePool.builder().frames(16_384).store("memory").set("zones", "normal:3, DMA:1"));

        // The whole pool would have 256, 320 and 384.
        assertThat(counters(pool, "node0.normal", LEVELS)).containsExactly(192L, 240L, 288L);
        assertThat(counters(pool, "node0.dma", LEVELS)).containsExactly(64L, 80L, 96L);
        assertThat(counters(pool, "node0.dma", "spanned", "present", "managed", "free"))
                .containsOnly(4096L);
    }

    @Test
    void faultsGoDownTheirOwnNodeAndThenRoundTheOthers() {
        PagePool pool = pools.open(exact(36).set("nodes", "3").set("zones", "dma:1,normal:1,movable:1"));
        Region region = pool.mapAnonymous(36 * PAGE);
        stamp(pool.newHandleOn(1, ZoneKind.MOVABLE), region, 0, 36);

        assertThat(String.join(" ", zonesOf(pool, region, 0, 36)))
                .isEqualTo("node1.movable node1.normal node1.dma node2.movable node2.normal node2.dma"
                        + " node0.movable node0.normal node0.dma");
        assertThat(pool.statistics().reclaimerCounters()).containsEntry("nodeMisses", 24L);
    }

    @ParameterizedTest
    @CsvSource({"MOVABLE, dma normal movable", "NORMAL, dma normal", "DMA, dma", "DEVICE, device"})
    void aHandleEvictsRatherThanUseAKindThatItMayNot(ZoneKind kind, String allowed) {
        PagePool pool = pools.open(exact(32).set("zones", "dma:1,normal:1,movable:1,device:1"));
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandleOn(0, kind);
        stamp(handle, region, 0, 100);

        for (String other : List.of("dma", "normal", "movable", "device")) {
            assertThat(counters(pool, "node0." + other, "free")).containsExactly(allowed.contains(other) ? 0L : 8L);
        }
        assertThat(wrongPages(pool.newHandle(), region, 0, 100)).isEmpty();
    }

    @Test
    void aHandleWhoseOwnKindIsAllPinnedFailsThoughOthersAreFree() {
        PagePool pool = pools.open(exact(8).set("zones", "dma:1,normal:3").stallLimit(Duration.ofMillis(1)));
        Region region = pool.mapAnonymous(8 * PAGE);
        Handle handle = pool.newHandleOn(0, ZoneKind.DMA);
        handle.pinForReading(region, 0);
        handle.pinForReading(region, 1);

        assertThatThrownBy(() -> handle.getLong(region, 2 * PAGE))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("all 2 are pinned");
    }

    @Test
    void everyZoneInMemoryIsOnTheHitPath() {
        PagePool pool = pools.open(exact(16).policy("clock").set("nodes", "2").set("maxMemory", bytesOf(64)));
        pool.resize(64);
        Region region = pool.mapAnonymous(64 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 64);

        assertThat(LongStream.range(0, 64)).allMatch(page -> Entry.isReadableAndAccessed(Places.entry(region, page)));
        assertThat(wrongPages(handle, region, 0, 64)).isEmpty();
    }

    @Test
    void kswapdSleepsUntilEveryZoneOnTheListIsLow() {
        PagePool pool = pools.open(exact(200)
                .reclaimer("kswapd")
                .watermarks(new Watermarks(4, 20, 40))
                .set("nodes", "2")
                .steppedBy(() -> 0));
        pool.stepReclaimer();
        Region region = pool.mapAnonymous(200 * PAGE);
        Handle handle = pool.newHandle();

        stamp(handle, region, 0, 180);
        pool.stepReclaimer();
        assertThat(zonesOf(pool, region, 0, 180)).containsExactly("node0.normal", "node1.normal");

        stamp(handle, region, 180, 181);
        pool.stepReclaimer();
        assertThat(counters(pool, "node0.normal", "free")).containsExactly(21L);
        assertThat(counters(pool, "node1.normal", "free")).containsExactly(21L);
        assertThat(pool.statistics().directReclaims()).isZero();
    }

    @Test
    void aNodesDaemonGoesOnWhileAnothersIsHeldByItsStore() {
        PagePool pool = pools.open(exact(200)
                .reclaimer("kswapd")
                .watermarks(new Watermarks(4, 20, 40))
                .set("nodes", "2"));
        var store = new FaultyStore();
        var gate = new Gate();
        store.duringWrite = gate;
        Region file = pool.map(store, 80 * PAGE);
        Region anonymous = pool.mapAnonymous(1000 * PAGE);
        Handle second = pool.newHandleOn(1, ZoneKind.NORMAL);
        // That leaves node 0 at its high watermark, one write short of resting.
        stamp(pool.newHandleOn(0, ZoneKind.NORMAL), file, 0, 80);
        try {
            ((Zones) Insides.of(pool).parts().rules()).wakeAll();
            gate.awaitArrival();
            stamp(second, anonymous, 0, 85);
            ((Zones) Insides.of(pool).parts().rules()).wakeAll();

            Eventually.holds(() -> counters(pool, "node1.normal", "free").getFirst() > 20);
        } finally {
            gate.open();
        }
    }

    @Test
    void directReclaimAgesEveryNode() {
        PagePool pool = pools.open(exact(64).set("nodes", "4"));
        Region region = pool.mapAnonymous(256 * PAGE);
        stamp(pool.newHandle(), region, 0, 256);

        assertThat(zonesOf(pool, region, 0, 128)).containsExactly("none");
    }

    @ParameterizedTest
    @CsvSource({"false, 1", "true, 1", "false, 4", "true, 4"})
    void aPinMovesItsPageOutOfMovableMemory(boolean exclusive, int folioPages) {
        PagePool pool = pools.open(exact(32).set("zones", "normal:1,movable:1"));
        Region region = pool.mapAnonymous(16 * PAGE, folioPages * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 1);
        assertThat(zoneOf(pool, region, 0)).isEqualTo("node0.movable");

        for (int page = 0; page < 2; page++) {
            PinnedPage pinned = exclusive ? handle.pinForWriting(region, page) : handle.pinForReading(region, page);
            assertThat(zoneOf(pool, region, page)).isEqualTo("node0.normal");
            pinned.close();
        }
        handle.getLong(region, 2L * folioPages * PAGE);

        assertThat(zoneOf(pool, region, 2)).isEqualTo("node0.movable");
        assertThat(pool.statistics().migrations()).isEqualTo(folioPages);
        assertThat(pool.statistics().accesses()).isEqualTo(4);
        assertThat(wrongPages(handle, region, 0, 1)).isEmpty();
    }

    @Test
    void foliosPassOverZonesThatAreTooSmallForThem() {
        PagePool pool = pools.open(exact(20).set("zones", "dma:1,normal:4"));
        Region region = pool.mapAnonymous(64 * PAGE, 8 * PAGE);
        stamp(pool.newHandle(), region, 0, 64);

        assertThat(counters(pool, "node0.dma", "free")).containsExactly(4L);
        assertThatIllegalStateException()
                .isThrownBy(() -> pool.newHandleOn(0, ZoneKind.DMA).getLong(region, 0))
                .withMessageContaining("folio of 8 frames");
    }

    @Test
    void aUsersReclaimerIsMadeForEachZoneAndSize() {
        List<Integer> sizes = new ArrayList<>();
        PagePool pool = pools.open(
                exact(21).set("nodes", "2").set("maxMemory", bytesOf(40)).reclaimer(frames -> {
                    sizes.add(frames);
                    return new Demand();
                }));
        pool.resize(40);

        assertThat(sizes).containsExactly(11, 10, 20, 20);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            nodes=17                          | from 1 to 16
            zones=highmem:1                   | such as normal:1,movable:3
            zones=dma:1                       | has a normal zone
            zones=normal:1,normal:2           | each kind once
            zones=normal:0,movable:1          | only the movable zone
            zones=normal:1,dma:999            | leave none for node0.normal
            maxMemory=1KiB                    | from the 32 frames
            maxMemory=1024GiB                 | to 2^30
            sectionSize=3000                  | a power of two
            maxMemory=1MiB sectionSize=64     | at least a page
            nodes=16 reclaimer=kswapd         | node0.normal has 2
            nodes=2 reclaimer=cachelib        | use kswapd, demand or lpet
            maxMemory=1MiB reclaimer=xnu policy=xnu | use kswapd, demand or lpet
            """)
    void aBadLayoutIsRefusedByName(String settings, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> {
                    PoolBuilder builder = exact(32);
                    Stream.of(settings.split(" ")).forEach(one -> builder.set(one.split("=")[0], one.split("=")[1]));
                    pools.open(builder);
                })
                .withMessageContaining(message);
    }

    @Test
    void aHandleCannotAskForMemoryThatThePoolLacks() {
        PagePool plain = pools.open(exact(8));
        PagePool zoned = pools.open(exact(8).set("nodes", "2"));
        plain.newHandleOn(0, ZoneKind.NORMAL).close();

        for (PagePool pool : List.of(plain, zoned)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> pool.newHandleOn(2, ZoneKind.NORMAL))
                    .withMessageContaining("no node 2");
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> pool.newHandleOn(0, ZoneKind.DMA))
                    .withMessageContaining("no dma zone");
        }
    }
}
