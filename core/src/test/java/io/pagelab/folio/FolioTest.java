package io.pagelab.folio;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolStatistics;
import io.pagelab.Protection;
import io.pagelab.Recording;
import io.pagelab.Region;
import io.pagelab.access.AccessParts;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.OverlapException;
import io.pagelab.error.ProtectionException;
import io.pagelab.error.StoreException;
import io.pagelab.error.UnmappedException;
import io.pagelab.pressure.Footprint;
import io.pagelab.spi.ReclaimPass;
import io.pagelab.spi.Watermarks;
import io.pagelab.table.Entry;
import io.pagelab.table.PageTable;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A folio as one page. {@link MakingRoomTest} has where its frames come from. */
class FolioTest {
    private static final int FOLIO = 8 * PAGE;

    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    void aFolioFaultsAndLeavesAsOneAndCountsAsItsBasePages() {
        PagePool pool = pools.open(exact(16));
        Region region = pool.mapAnonymous(3 * FOLIO, FOLIO);
        Handle handle = pool.newHandle();

        stamp(handle, region, 0, 24);

        assertThat(pool.statistics())
                .returns(24L, PoolStatistics::accesses)
                .returns(3L, PoolStatistics::faults)
                .returns(8L, PoolStatistics::evictions)
                .returns(8L, PoolStatistics::writeBacks)
                .returns(8, PoolStatistics::swappedPages)
                .returns(16, PoolStatistics::residentFrames);
        assertThat(Footprint.of(Insides.of(region))).isEqualTo(new Footprint(16, 8, 1));
        assertThat(wrongPages(handle, region, 0, 8)).isEmpty();
        assertThat(pool.statistics()).returns(4L, PoolStatistics::faults).returns(8L, PoolStatistics::refaults);
        pool.checkInvariants();

        region.close();
        assertThat(pool.statistics()).returns(0, PoolStatistics::swappedPages).returns(16, PoolStatistics::freeFrames);
    }

    @Test
    void reclaimStopsOnceFoliosHaveFreedEnoughFrames() {
        PagePool pool = pools.open(exact(64));
        stamp(pool.newHandle(), pool.mapAnonymous(8 * FOLIO, FOLIO), 0, 64);
        AccessParts parts = Insides.of(pool).parts();

        int freed = parts.evictors().newScan(parts.workers().open()).reclaim(12, ReclaimPass.FIRST_PRIORITY, 0);

        assertThat(freed).isEqualTo(12);
        assertThat(pool.statistics()).returns(16L, PoolStatistics::evictions).returns(16, PoolStatistics::freeFrames);
    }

    @Test
    void aNewFolioIsAllZerosAndItsPinShowsAllOfIt() {
        PagePool pool = pools.open(exact(8));
        Handle handle = pool.newHandle();
        stamp(handle, pool.mapAnonymous(8 * PAGE), 0, 8);
        Region region = pool.mapAnonymous(FOLIO + 300, FOLIO);

        try (PinnedPage whole = handle.pinForReading(region, 0)) {
            assertThat(whole.segment().asByteBuffer()).isEqualTo(ByteBuffer.allocate(FOLIO));
        }
        try (PinnedPage last = handle.pinForWriting(region, 1)) {
            assertThat(last.segment().byteSize()).isEqualTo(300);
        }
        assertThat(region).returns(2L, Region::pages).returns(FOLIO, Region::pageSize);
    }

    @ParameterizedTest
    @CsvSource({"4096, 9, 4", "64, 0, 5", "64, 8, 5", "64, 12, 4", "64, 18, 3"})
    void largeFoliosHaveTheirEntriesHigherInTheTable(int pageSize, int order, int tables) {
        int folio = pageSize << order;
        PagePool pool = pools.open(exact(1 << order).pageSize(pageSize));
        long oneTable = pool.statistics().pageTableBytes();
        pool.mapAnonymous(1); // So that the folios have to find an aligned address.
        Region region = pool.mapAnonymous(600L * folio, folio);
        Handle handle = pool.newHandle();

        handle.putLong(region, folio - 8, 1);
        handle.putLong(region, 512L * folio - 8, 2);

        assertThat(pool.statistics().pageTableBytes()).isEqualTo(tables * oneTable);
        assertThat(region.address() % folio).isZero();
        assertThat(handle.getLong(region, folio - 8)).isEqualTo(1);
        assertThat(handle.getLong(region, 599L * folio)).isZero();
        pool.checkInvariants();
        region.close();
        assertThat(pool.statistics().pageTableBytes()).isEqualTo(oneTable);
    }

    @Test
    void noOtherRegionSharesTheAddressesOfAFolioOrOfItsLeaf() {
        AddressSpace space = pools.open(exact(512)).newSpace();
        Region small = space.mapAnonymous(100 * FOLIO, FOLIO);
        Region huge = space.mapAnonymous(1, 512 * PAGE);

        assertThat(space.regionAt(small.address() + small.size() - 1)).contains(small);
        assertThat(space.regionAt(huge.address())).contains(huge);
        assertThatThrownBy(() -> space.mapAnonymousAt(512 * PAGE, 1)).isInstanceOf(OverlapException.class);
        assertThatThrownBy(() -> space.mapAnonymousAt(huge.address() + 1024 * PAGE, 1))
                .isInstanceOf(OverlapException.class);
        assertThat(space.mapAnonymous(1).address()).isEqualTo(1024 * PAGE);
    }

    @Test
    void aFaultWaitsOutATableThatALateFaultOfTheLastRegionStillHolds() {
        PagePool pool = pools.open(exact(512));
        PageTable table = Insides.of(pool).parts().spaces().home().pageTable();
        int late = table.holdLeaf(0, Entry.EMPTY);
        Region huge = pool.mapAnonymous(1, 512 * PAGE);

        Task<Byte> fault = Task.call(() -> pool.newHandle().getByte(huge, 0)).awaitBlocked();
        table.release(late);

        assertThat(fault.get()).isZero();
    }

    @Test
    void aWriteAfterAForkCopiesTheWholeFolioOnce() {
        PagePool pool = pools.open(exact(2048));
        Handle handle = pool.newHandle();
        pool.mapAnonymous(1);
        Region parent = pool.mapAnonymous(1024 * PAGE, 512 * PAGE);
        stamp(handle, parent, 0, 1024);
        Region child = pool.fork().regionAt(parent.address()).orElseThrow();

        handle.putLong(child, 3 * PAGE, -1);
        handle.putLong(child, 500 * PAGE, -1);
        handle.putLong(parent, 7 * PAGE, -1);

        assertThat(pool.statistics().residentFrames()).isEqualTo(1536);
        assertThat(wrongPages(handle, child, 0, 1024)).containsExactly(3L, 500L);
        assertThat(wrongPages(handle, parent, 0, 1024)).containsExactly(7L);
    }

    @Test
    void aForkSharesAFoliosSlotsUntilItsLastOwnerLeaves() {
        PagePool pool = pools.open(exact(16));
        Handle handle = pool.newHandle();
        Region parent = pool.mapAnonymous(5 * FOLIO, FOLIO);
        stamp(handle, parent, 0, 40);
        AddressSpace space = pool.fork();
        Region child = space.regionAt(parent.address()).orElseThrow();

        handle.putLong(parent, 9 * PAGE, -1);
        assertThat(wrongPages(handle, parent, 0, 40)).containsExactly(9L);
        pool.checkInvariants();
        parent.close();

        assertThat(wrongPages(handle, child, 0, 40)).isEmpty();
        space.close();
        assertThat(pool.statistics().swappedPages()).isZero();
    }

    @Test
    void protectionAndHolesGoByWholeFolios() {
        PagePool pool = pools.open(exact(24));
        Handle handle = pool.newHandle();
        Region region = pool.mapAnonymous(3 * FOLIO, FOLIO);
        stamp(handle, region, 0, 24);

        assertThatIllegalArgumentException().isThrownBy(() -> region.unmap(0, PAGE));
        region.protect(0, FOLIO, Protection.READ_ONLY);
        region.unmap(FOLIO, FOLIO);

        assertThatThrownBy(() -> handle.putByte(region, FOLIO - 1, (byte) 1)).isInstanceOf(ProtectionException.class);
        assertThatThrownBy(() -> handle.getByte(region, 2 * FOLIO - 1)).isInstanceOf(UnmappedException.class);
        assertThat(pool.statistics().freeFrames()).isEqualTo(8);
    }

    @Test
    void aFileHasTheSameBytesWhateverItsFolios(@TempDir Path folder) throws IOException {
        PagePool pool = pools.open(exact(24));
        Handle handle = pool.newHandle();
        Path path = folder.resolve("data");
        Region file = pool.mapFile(path, 37 * PAGE, FOLIO);
        stamp(handle, file, 0, 36);
        try (AddressSpace space = pool.newSpace()) {
            handle.putLong(space.mapShared(file, 4 * FOLIO, 5 * PAGE), 4 * PAGE, stampOf(36));
            Region own = space.mapPrivate(file, 0, file.size());
            handle.putLong(own, 11 * PAGE, -1);
            assertThat(wrongPages(handle, own, 0, 37)).containsExactly(11L);
            pool.checkInvariants();
        }
        file.close();

        ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(path)).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(bytes.capacity()).isEqualTo(37 * PAGE);
        assertThat(bytes.getLong(36 * PAGE)).isEqualTo(stampOf(36));
        assertThat(wrongPages(handle, pool.mapFile(path), 0, 37)).isEmpty();
    }

    @Test
    void privateCopiesThatWaitForTheirOriginalsLeaveRoomToLoadOne(@TempDir Path folder) {
        PagePool pool = pools.open(exact(24).latchLimit(Duration.ofMinutes(1)));
        Handle handle = pool.newHandle();
        Region file = pool.mapFile(folder.resolve("data"), 2 * FOLIO, FOLIO);
        List<Region> copies = Stream.generate(() -> pool.newSpace().mapPrivate(file, 0, FOLIO))
                .limit(2)
                .toList();
        List<Task<Long>> writers;

        try (PinnedPage _ = handle.pinForWriting(file, 0)) {
            writers = copies.stream()
                    .map(own -> Task.call(() -> pool.newHandle().getAndAddLong(own, 0, 1))
                            .awaitBlocked())
                    .toList();
            assertThat(handle.getLong(file, FOLIO)).isZero();
        }

        assertThat(writers).map(Task::get).containsExactly(0L, 0L);
        assertThat(copies).map(own -> handle.getLong(own, 0)).containsExactly(1L, 1L);
    }

    @Test
    void aFolioThatSwapTakesOnlyPartOfStaysAndKeepsNoSlot() {
        var store = new FaultyStore();
        PagePool pool = pools.open(exact(8).store(_ -> store));
        Handle handle = pool.newHandle();
        Region region = pool.mapAnonymous(2 * FOLIO, FOLIO);
        stamp(handle, region, 0, 16);
        store.failWrites = slot -> slot == 13;

        assertThatThrownBy(() -> handle.putLong(region, 0, -1)).isInstanceOf(StoreException.class);

        assertThat(pool.statistics().swappedPages()).isEqualTo(8);
        assertThat(wrongPages(handle, region, 0, 16))
                .as("reads go past the frames")
                .isEmpty();
        pool.checkInvariants();
        store.failAllWrites(false);
        handle.putLong(region, 0, -1);
        assertThat(wrongPages(handle, region, 0, 16)).containsExactly(0L);
    }

    @Test
    void aReadOfAVeryLargeFolioFailsWhenNothingCanLeave() {
        int folio = 4 << 20;
        PagePool pool = pools.open(exact(4).pageSize(folio / 4).swapLimit(folio / 2));
        Handle handle = pool.newHandle();
        Region region = pool.mapAnonymous(2L * folio, folio);
        handle.putLong(region, 0, 1);

        assertThatThrownBy(() -> handle.getLong(region, folio))
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("swap limit");
        assertThat(handle.getLong(region, 0)).isEqualTo(1);
    }

    @Test
    void aRecordingNamesBasePages(@TempDir Path folder) throws IOException {
        PagePool pool = pools.open(exact(8));
        Region region = pool.mapAnonymous(2 * FOLIO, FOLIO);
        try (Recording _ = pool.record(folder.resolve("trace"))) {
            pool.newHandle().getLong(region, 11 * PAGE);
        }
        assertThat(Files.readAllLines(folder.resolve("trace")).get(1)).startsWith("r 0 11 ");
    }

    @Test
    void aFolioThatCanNeverFitIsRefusedBeforeAnythingIsTouched(@TempDir Path folder) {
        PagePool pool = pools.open(exact(64).reclaimer("kswapd").watermarks(new Watermarks(2, 4, 6)));
        Path file = folder.resolve("data");

        assertThatIllegalArgumentException()
                .isThrownBy(() -> pool.mapAnonymous(1, 3 * PAGE))
                .withMessageContaining("power of two");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pool.mapFile(file, 1, 64 * PAGE))
                .withMessageContaining("needs 64 frames")
                .withMessageContaining("only 62");
        assertThatIllegalArgumentException().isThrownBy(() -> pool.mapFile(file, 1, PAGE / 2));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> pool.mapAnonymous(Long.MAX_VALUE, FOLIO))
                .withMessageContaining("no room");
        assertThat(file).doesNotExist();
    }
}
