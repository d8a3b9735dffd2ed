package io.pagelab.folio;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.access.AccessParts;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.evict.Scan;
import io.pagelab.space.Mapping;
import io.pagelab.table.Entry;
import io.pagelab.table.Tables;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MakingRoomTest {
    private static final int FOLIO = 8 * PAGE;

    @RegisterExtension
    final Pools pools = new Pools();

    private PagePool pool;
    private Handle handle;

    /** Page n is in frame n. */
    private Region singles;

    @ParameterizedTest
    @CsvSource({"first, 8 16", "next, 8 16", "best, 32 8", "worst, 48 56"})
    void theSettingChoosesTheHole(String fit, String heads) {
        fill(exact(80).set("folio.fit", fit));
        free(8, 24);
        free(31, 41);
        free(47, 80);
        Region folios = pool.mapAnonymous(2 * FOLIO, FOLIO);

        stamp(handle, folios, 0, 16);

        assertThat(Entry.frame(entryOf(folios, 0)) + " " + Entry.frame(entryOf(folios, 1)))
                .isEqualTo(heads);
        assertThat(pool.statistics().migrations()).isZero();
    }

    @Test
    void singlePagesUseUpSmallRunsBeforeTheyBreakALargeOne() {
        fill(exact(32));
        free(0, 16);
        free(19, 22);
        free(24, 32);
        stamp(handle, pool.mapAnonymous(FOLIO, FOLIO), 0, 8);

        stamp(handle, pool.mapAnonymous(3 * PAGE), 0, 3);
        stamp(handle, pool.mapAnonymous(2 * FOLIO, FOLIO), 0, 16);

        assertThat(pool.statistics())
                .returns(0, PoolStatistics::freeFrames)
                .returns(0L, PoolStatistics::directReclaims);
    }

    @Test
    void theEmptiestRangeIsClearedByMovingAndNothingIsEvicted() {
        fill(exact(32).policy("clock"));
        IntStream.of(1, 2, 9, 16, 18, 19, 21, 23, 30).forEach(page -> free(page, page + 1));
        Region child = pool.fork().regionAt(singles.address()).orElseThrow();
        Insides.of(pool).view().clearReferenced(17);
        Region folios = pool.mapAnonymous(FOLIO, FOLIO);

        stamp(handle, folios, 0, 8);

        assertThat(Entry.frame(entryOf(folios, 0))).isEqualTo(16);
        assertThat(entryOf(singles, 17) & Entry.USES)
                .as("a cold page stays cold")
                .isZero();
        assertThat(entryOf(singles, 20) & Entry.USES).isNotZero();
        for (int moved : new int[] {17, 20, 22}) {
            assertThat(wrongPages(handle, singles, moved, moved + 1)).isEmpty();
            assertThat(wrongPages(handle, child, moved, moved + 1)).isEmpty();
        }
        assertThat(pool.statistics())
                .returns(3L, PoolStatistics::migrations)
                .returns(1L, PoolStatistics::compactions)
                .returns(0L, PoolStatistics::evictions);
    }

    @Test
    void thePolicyChoosesWhatLeavesWhereverTheFolioGoes() {
        fill(exact(32).policy("clock-cold"));
        IntStream.range(0, 32).filter(page -> page % 4 != 0).forEach(page -> handle.getLong(singles, page * PAGE));

        stamp(handle, pool.mapAnonymous(FOLIO, FOLIO), 0, 8);

        assertThat(IntStream.range(0, 32).filter(page -> Entry.isEvicted(entryOf(singles, page))))
                .containsExactly(0, 4, 8, 12, 16, 20, 24, 28);
        assertThat(wrongPages(handle, singles, 0, 32)).isEmpty();
    }

    @Test
    void aPinInEveryRangeEndsInAClearErrorAndOneUnpinRestoresProgress() {
        fill(exact(16).stallLimit(Duration.ofMillis(20)));
        Region folios = pool.mapAnonymous(FOLIO, FOLIO);
        try (PinnedPage _ = handle.pinForReading(singles, 3)) {
            try (PinnedPage _ = handle.pinForWriting(singles, 12)) {
                assertThatThrownBy(() -> handle.putLong(folios, 0, 1))
                        .isInstanceOf(OutOfFramesException.class)
                        .hasMessageContaining("no folio of 8 frames");
                pool.checkInvariants();
            }

            stamp(handle, folios, 0, 8);

            assertThat(Entry.frame(entryOf(folios, 0))).isEqualTo(8);
            assertThat(Entry.frame(entryOf(singles, 3))).isEqualTo(3);
        }
        assertThat(wrongPages(handle, singles, 0, 16)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"32, 16, 0", "16, 0, 16"})
    void anyRangeCanBeIsolatedEvenOneThatCutsFolios(int frames, long migrations, long evictions) {
        pool = pools.open(exact(frames));
        handle = pool.newHandle();
        Region folios = pool.mapAnonymous(2 * FOLIO, FOLIO);
        stamp(handle, folios, 0, 16);
        int free = frames - 16 + (int) evictions;

        try (Isolation range = isolate(5, 6)) {
            assertThat(range.advance(0)).isTrue();
            assertThat(pool.statistics())
                    .returns(free - 6, PoolStatistics::freeFrames)
                    .returns(migrations, PoolStatistics::migrations)
                    .returns(evictions, PoolStatistics::evictions);
        }

        assertThat(pool.statistics().freeFrames()).isEqualTo(free);
        assertThat(wrongPages(handle, folios, 0, 16)).isEmpty();
    }

    @Test
    void anIsolationNamesThePinInItsWayAndKeepsWhatItHasMeanwhile() {
        fill(exact(16));
        try (Isolation range = isolate(4, 8)) {
            try (PinnedPage _ = handle.pinForReading(singles, 9)) {
                assertThat(range.advance(0)).isFalse();
                assertThat(range).returns(9, Isolation::obstacle).returns(3, Isolation::missing);
                assertThat(wrongPages(handle, singles, 0, 16)).isEmpty();
            }
            assertThat(range.advance(0)).isTrue();
            assertThat(wrongPages(handle, singles, 0, 16)).isEmpty();
            assertThat(IntStream.range(0, 16)
                            .mapToLong(page -> entryOf(singles, page))
                            .filter(Entry::isResident))
                    .hasSize(8)
                    .noneMatch(entry -> Entry.frame(entry) >= 4 && Entry.frame(entry) < 12);
        }
    }

    /** The largest folio is a quarter of the pool, and each thread has a size of its own. */
    @ParameterizedTest
    @MethodSource("io.pagelab.PagePool#reclaimers")
    @Tag("slow")
    void foliosOfManySizesTakeFramesFromEachOther(String reclaimer) {
        PoolBuilder builder = exact(2048).reclaimer(reclaimer).set("cachelib.tiers", "memory:3,memory:1");
        pool = pools.open(builder.policy(Pools.goTogether("clock", reclaimer) ? "clock" : reclaimer));

        List<Task<Void>> threads = IntStream.of(1, 4, 32, 512)
                .mapToObj(length -> Task.run(() -> countAtRandom(length, length == 512 ? 100 : 20_000 / length)))
                .toList();
        threads.forEach(Task::get);

        assertThat(pool.statistics().evictions()).isPositive();
    }

    private void countAtRandom(int length, int operations) {
        long[] counts = new long[3072];
        var random = new SplittableRandom(length);
        Region region = pool.mapAnonymous((long) counts.length * PAGE, length * PAGE);
        try (Handle own = pool.newHandle()) {
            random.ints(operations, 0, counts.length)
                    .forEach(page -> assertThat(own.getAndAddLong(region, page * PAGE, 1))
                            .isEqualTo(counts[page]++));
            for (int page = 0; page < counts.length; page++) {
                assertThat(own.getLong(region, page * PAGE)).isEqualTo(counts[page]);
            }
        }
    }

    private void fill(PoolBuilder builder) {
        pool = pools.open(builder);
        handle = pool.newHandle();
        singles = pool.mapAnonymous((long) pool.frames() * PAGE);
        stamp(handle, singles, 0, pool.frames());
    }

    private void free(int from, int to) {
        singles.unmap(from * PAGE, (to - from) * PAGE);
    }

    private Isolation isolate(int from, int count) {
        AccessParts parts = Insides.of(pool).parts();
        Scan scan = parts.evictors().newScan(parts.workers().open());
        var needed = new Isolation.Parts(
                parts.frames().words(), parts.workers(), parts.evictors().mover());
        return new Isolation(needed, scan, from, count);
    }

    private static long entryOf(Region region, int page) {
        Mapping mapping = Insides.of(region);
        long leaf = mapping.space().pageTable().findLeaf(mapping.firstPage() + page);
        return mapping.space().entries().get(Tables.entryId(Entry.table(leaf), Tables.indexOf(page)));
    }
}
