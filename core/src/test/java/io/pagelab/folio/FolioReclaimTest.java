package io.pagelab.folio;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.Pools;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Policies count victims and reclaimers count frames, which folios tell apart. */
class FolioReclaimTest {
    private static final int FOLIO = 8 * PAGE;

    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicLong clock = new AtomicLong();

    /** These policies choose several victims at a time, and have no parameter that goes by the number of frames. */
    @ParameterizedTest
    @ValueSource(strings = {"fifo", "cachelib-lru", "lpet"})
    void foliosLeaveInTheOrderInWhichSinglePagesWould(String policy) {
        assertThat(faultsAfterEachRead(policy, 8)).isEqualTo(faultsAfterEachRead(policy, 1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void xnuFreesFewFoliosBeyondItsTarget(boolean dirty) {
        int folio = 128 * PAGE;
        PagePool pool = openStepped(exact(4096).policy("xnu").reclaimer("xnu").set("compressor.codec", "none"));
        Region region = pool.mapAnonymous(96L * folio, folio);
        Handle handle = pool.newHandle();

        for (long page = 0; page < region.pages(); page++) {
            handle.compareAndSetLong(region, page * folio, dirty ? 0 : 1, 1);
            step(pool);
            if (page >= 32) {
                assertThat(pool.freeListSize()).isLessThanOrEqualTo(1024);
            }
        }

        assertThat(pool.statistics().reclaimerCounters().get("xnu.pagesFreed")).isPositive();
    }

    @Test
    void aFaultThatReclaimsForAFolioRevivesKswapd() {
        PagePool pool = openStepped(exact(64).reclaimer("kswapd").watermarks(new Watermarks(2, 16, 24)));
        Region region = pool.mapAnonymous(9 * FOLIO, FOLIO);
        Handle handle = pool.newHandle();
        List<PinnedPage> pins = IntStream.range(0, 7)
                .mapToObj(page -> handle.pinForReading(region, page))
                .toList();
        IntStream.range(0, 300).forEach(_ -> step(pool));
        pins.forEach(PinnedPage::close);

        stamp(handle, region, 56, 72);
        IntStream.range(0, 20).forEach(_ -> step(pool));

        assertThat(pool.freeListSize()).isGreaterThan(24);
    }

    private long[] faultsAfterEachRead(String policy, int length) {
        PagePool pool = openStepped(exact(24 * length).policy(policy));
        Region region = pool.mapAnonymous(48L * length * PAGE, length * PAGE);
        Handle handle = pool.newHandle();
        var random = new SplittableRandom(1);
        long[] faults = new long[300];
        for (int read = 0; read < faults.length; read++) {
            handle.getLong(region, random.nextLong(region.pages()) * region.pageSize());
            faults[read] = pool.statistics().faults();
        }
        return faults;
    }

    private PagePool openStepped(PoolBuilder builder) {
        return pools.open(builder.steppedBy(clock::get));
    }

    private void step(PagePool pool) {
        clock.addAndGet(TimeUnit.SECONDS.toNanos(1));
        pool.stepReclaimer();
    }
}
