package io.pagelab.access;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.stampOf;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.StoreException;
import io.pagelab.testing.JoinedDisk;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadAheadTest {
    private static final int PAGES = 2000;

    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    static Path folder;

    private final JoinedDisk store = new JoinedDisk();
    private PagePool pool;
    private Handle handle;
    private Region region;

    @Test
    void theWindowDoublesFromTheThirdFaultAndEachIsOneCall() {
        open(exact(1024).policy("clock"));
        assertThat(wrongPages(handle, region, 0, 194)).isEmpty();
        assertThat(String.join(" ", store.reads))
                .isEqualTo("0+1 1+1 2+1 3+4 7+1 8+8 16+1 17+16 33+1 34+32 66+1 67+63 130+1 131+63");
        assertThat(pool.statistics().faults()).isEqualTo(8);
        assertThat(pool.statistics().readAheads()).isEqualTo(186);
    }

    @Test
    void scatteredPairsOfPagesReadNothingAhead() {
        open(exact(1024));
        IntStream.range(0, 300).forEach(record -> wrongPages(handle, region, 5L * record, 5L * record + 2));
        assertThat(pool.statistics().readAheads()).isZero();
    }

    @Test
    void oneHandleFollowsTwoSequencesThroughAFullPool() {
        open(exact(512));
        for (long page = 0; page < 1000; page++) {
            assertThat(handle.getLong(region, page * PAGE)).isEqualTo(stampOf(page));
            assertThat(handle.getLong(region, (1000 + page) * PAGE)).isEqualTo(stampOf(1000 + page));
        }
        assertThat(pool.statistics().faults()).isLessThan(PAGES / 10);
    }

    @Test
    void aHeldPageIsPassedOverAndKeepsItsBytes() {
        open(exact(1024));
        handle.putLong(region, 10 * PAGE, 7);
        try (Handle other = pool.newHandle();
                PinnedPage _ = other.pinForWriting(region, 10)) {
            assertThat(wrongPages(handle, region, 0, 10)).isEmpty();
        }
        assertThat(store.reads).endsWith("8+2", "11+5");
        assertThat(handle.getLong(region, 10 * PAGE)).isEqualTo(7);
    }

    @Test
    void onlyWhoeverAsksForAnUnreadablePageHearsOfIt() {
        open(exact(1024));
        store.beforeJoinedRead = () -> store.disk.failReads = true;
        assertThat(wrongPages(handle, region, 0, 3)).isEmpty();
        assertThat(pool.statistics().readAheads()).isZero();
        assertThatThrownBy(() -> handle.getLong(region, 3 * PAGE)).isInstanceOf(StoreException.class);

        store.beforeJoinedRead = () -> {};
        store.disk.failReads = false;
        assertThat(wrongPages(handle, region, 0, 100)).isEmpty();
    }

    @Test
    void aScanLeavesTheHotPagesOfASmallPoolAlone() {
        open(exact(64));
        long hotFaults = 0;
        for (long page = 100; page < PAGES; page++) {
            handle.getLong(region, page * PAGE);
            for (long hot = 0; hot < 80; hot += 2) {
                long faults = faultsOn(hot);
                hotFaults += page < 300 ? 0 : faults;
            }
        }
        assertThat(pool.statistics().readAheads()).isGreaterThan(1000);
        assertThat(hotFaults).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"clock-backoff", "clock", "mglru", "fifo", "cachelib-lru"})
    void aLongScanReusesItsOwnFramesAndLeavesIdlePagesResident(String policy) {
        open(exact(256).policy(policy));
        IntStream.range(0, 256).forEach(page -> faultsOn(2L * page));
        assertThat(wrongPages(handle, region, 600, PAGES)).isEmpty();

        long lost = IntStream.range(0, 256)
                .mapToLong(page -> faultsOn(510 - 2L * page))
                .sum();
        assertThat(lost).isLessThan(256 * 2 / 3);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 63", "2, 1, 63", "1, 4, 63", "1, 1, 255"})
    void alsoWithSeveralSequencesFoliosAndLargeWindowsAScanEvictsLittleButItself(
            int sequences, int framesPerPage, String readAhead) {
        int frames = 4096;
        long pageSize = (long) framesPerPage * PAGE;
        pool = pools.open(exact(frames).policy("fifo").set("readAhead", readAhead));
        handle = pool.newHandle();
        Region idle = pool.mapFile(folder.resolve("idle" + sequences + framesPerPage + readAhead), frames / 4 * PAGE);
        region = pool.mapFile(
                folder.resolve("long" + sequences + framesPerPage + readAhead), 8L * frames * PAGE, (int) pageSize);
        Pools.faultsReading(pool, handle, idle, 0, frames / 4);
        long each = region.pages() / sequences;
        for (long page = 0; page < each; page++) {
            for (int sequence = 0; sequence < sequences; sequence++) {
                handle.getLong(region, (sequence * each + page) * pageSize);
            }
        }

        assertThat(pool.statistics().refaults()).isZero();
        assertThat(pool.statistics().mechanismCounters())
                .containsEntry("droppedBehind", pool.statistics().evictions());
        assertThat(Pools.faultsReading(pool, handle, idle, 0, frames / 4)).isZero();
    }

    @Test
    void aScanDropsNothingThatTheMinimumTimeToLiveProtects() {
        open(exact(1024).policy("mglru").minTtl(Duration.ofHours(1)));
        assertThat(wrongPages(handle, region, 0, 950)).isEmpty();
        assertThat(pool.statistics().evictions()).isZero();
    }

    @Test
    void aScanThatFitsAFullPoolBecomesResidentWhenRepeated() {
        open(exact(256));
        IntStream.range(0, 256).forEach(page -> faultsOn(2L * page));
        IntStream.range(0, 6).forEach(_ -> wrongPages(handle, region, 1100, 1300));

        assertThat(Pools.faultsReading(pool, handle, region, 1100, 1300)).isZero();
    }

    @Test
    void aScanDropsNothingWhileThePoolHasRoom() {
        open(exact(PAGES + 200));
        assertThat(wrongPages(handle, region, 0, PAGES)).isEmpty();
        assertThat(pool.statistics().evictions()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"31, 0", "32, 4"})
    void aMappingIsReadAheadOnlyFromTheThirtySecondFault(int faults, int readAhead) {
        pool = pools.open(exact(1024).store("mapped").swapDirectory(folder));
        region = pool.mapFile(folder.resolve("mapped" + faults), PAGES * PAGE);
        Pools.faultsReading(pool, pool.newHandle(), region, 0, faults);
        assertThat(pool.statistics().readAheads()).isEqualTo(readAhead);
    }

    @Test
    void aScanThatReadsAheadAndWritesInClustersAllocatesNothingPerWindow() {
        int limit = PAGES / 4; // One object for each window of 16 pages would be four times this.
        pool = pools.open(exact(256));
        handle = pool.newHandle();
        region = pool.mapFile(folder.resolve("scanned"), PAGES * PAGE);
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int lap = 0; lap < 500 && least >= limit; lap++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            stamp(handle, region, 0, PAGES);
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertThat(least).isLessThan(limit);
        assertThat(pool.statistics().readAheads()).isPositive();
    }

    @Test
    void aQuotaIsKept() {
        pool = pools.open(exact(1024).store("file").swapDirectory(folder));
        handle = pool.newHandle();
        AddressSpace space = pool.newSpace();
        space.setQuota(16);
        region = space.mapAnonymous(200 * PAGE);
        stamp(handle, region, 0, 200);
        assertThat(wrongPages(handle, region, 0, 200)).isEmpty();
        assertThat(pool.freeListSize()).isGreaterThanOrEqualTo(1024 - 16 - 8);
    }

    @ParameterizedTest
    @CsvSource({
        "file, false, , true",
        "file, false, 0, false",
        "file, true, , false",
        "memory, false, , false",
        "memory, true, 8, true"
    })
    void swapIsReadAheadInALivePoolOverAFileOrWhenTheSettingSaysSo(
            String swap, boolean stepped, String setting, boolean expected) {
        PoolBuilder builder = exact(256).store(swap).swapDirectory(folder);
        if (setting != null) {
            builder.set("readAhead", setting);
        }
        pool = pools.open(stepped ? builder.steppedBy(() -> 0) : builder);
        handle = pool.newHandle();
        region = pool.mapAnonymous(PAGES * PAGE);
        stamp(handle, region, 0, PAGES);
        assertThat(pool.statistics().readAheads()).as("zeros").isZero();
        assertThat(wrongPages(handle, region, 0, PAGES)).isEmpty();
        assertThat(pool.statistics().readAheads() > PAGES / 2).isEqualTo(expected);
    }

    /** Each thread adds one to every page on each lap, so a stale or misplaced page shows in the sums. */
    @ParameterizedTest
    @CsvSource({
        "file, clock, kswapd, lazy",
        "mapped, mglru, demand, lazy",
        "file, adaptive, kswapd, eager",
        "file, cachelib-lru, cachelib, lazy",
        "file, xnu, xnu, batched"
    })
    void racingScansAndFlushesLoseNoWrite(String swap, String policy, String reclaimer, String mode) {
        pool = pools.open(exact(256)
                .store(swap)
                .swapDirectory(folder)
                .policy(policy)
                .reclaimer(reclaimer)
                .set("tlb.mode", mode));
        List<Region> regions =
                List.of(pool.mapAnonymous(PAGES * PAGE), pool.mapFile(folder.resolve(policy), PAGES * PAGE - 8));
        handle = pool.newHandle();
        regions.forEach(each -> stamp(handle, each, 0, PAGES));
        List<Task<Void>> threads = IntStream.range(0, 3)
                .mapToObj(_ -> Task.run(() -> addToEveryPage(regions, 3)))
                .toList();
        threads.forEach(Task::get);
        for (Region each : regions) {
            for (long page = 0; page < PAGES; page++) {
                assertThat(handle.getLong(each, page * PAGE)).isEqualTo(stampOf(page) + 9);
            }
        }
    }

    private void addToEveryPage(List<Region> regions, int laps) {
        try (Handle own = pool.newHandle()) {
            for (int lap = 0; lap < laps; lap++) {
                for (Region each : regions) {
                    for (long page = 0; page < PAGES; page++) {
                        own.getAndAddLong(each, page * PAGE, 1);
                    }
                    each.flush();
                }
            }
        }
    }

    private long faultsOn(long page) {
        long before = handle.faults();
        handle.getLong(region, page * PAGE);
        return handle.faults() - before;
    }

    private void open(PoolBuilder builder) {
        try (PagePool writer = exact(8).open()) {
            stamp(writer.newHandle(), writer.map(store, PAGES * PAGE), 0, PAGES);
        }
        store.reads.clear();
        pool = pools.open(builder);
        handle = pool.newHandle();
        region = pool.map(store, PAGES * PAGE);
    }
}
