package io.pagelab.xnu;

import static io.pagelab.harness.Internals.confined;
import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static io.pagelab.xnu.Rig.await;
import static io.pagelab.xnu.Rig.xnu;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.HandleOption;
import io.pagelab.Insides;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.reclaim.Daemons;
import io.pagelab.spi.Reclaimer;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The whole design, compressor included. */
class XnuPoolTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @Test
    @Tag("slow")
    void noByteIsWrongWithTheCompressorAndEveryOptionInPlay(@TempDir Path folder) throws IOException {
        PoolBuilder builder = whole(Model.FRAMES)
                .store("file")
                .set("xnu.preset", "embedded")
                .set("xnu.target", "32")
                .set("xnu.compressorThreads", "2")
                .set("xnu.compressorQueue", "8")
                .set("xnu.externalQueue", "16")
                .set("xnu.fillCleaned", "true")
                .set("xnu.readAhead", "4");

        PoolStatistics statistics = Model.check(pools, builder, folder);

        assertThat(statistics.reclaimerCounters().get("compressor.pages")).isPositive();
        assertThat(statistics.readAheads()).isPositive();
    }

    @Test
    void norWithoutTheCompressor(@TempDir Path folder) throws IOException {
        Model.check(pools, xnu(Model.FRAMES, "target=32", "compressorQueue=16", "externalQueue=16"), folder);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 5, 8, 17})
    void aHandfulOfFramesIsEnough(int frames) {
        for (PoolBuilder builder : List.of(whole(frames), confined(whole(frames).steppedBy(() -> 0)))) {
            PagePool pool = pools.open(builder);
            Handle handle = pool.newHandle();
            for (Region region : List.of(pool.mapAnonymous(200 * PAGE), pool.map(new FaultyStore(), 200 * PAGE))) {
                stamp(handle, region, 0, 200);
                assertThat(wrongPages(handle, region, 0, 200)).isEmpty();
            }
        }
    }

    @Test
    void compressiblePagesStayInThePoolsFramesWithNoSwapAtAll() {
        var rig = new Rig(pools, whole(256).swapLimit(0));
        rig.write(rig.anon, 0, 500);

        assertThat(wrongPages(rig.handle, rig.anon, 0, 500)).isEmpty();
        assertThat(rig.pageout().parts.compaction().frames()).isPositive();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void incompressibleDataAFullCompressorAndAFullSwapFileEndInOutOfFrames(boolean stepped, @TempDir Path folder) {
        PoolBuilder builder = whole(128).store("file").swapDirectory(folder).swapLimit(40 * PAGE);
        PagePool pool = pools.open(stepped ? builder.steppedBy(() -> 0) : builder);
        Handle handle = pool.newHandle();
        List<Region> regions = List.of(pool.mapAnonymous(9999 * PAGE), pool.mapAnonymous(9999 * PAGE));
        int shrinking = fillUntilOutOfFrames(handle, regions.get(0), PAGE / 4);
        assertThat(pool.statistics().reclaimerCounters().get("compressor.frames"))
                .isGreaterThan(16);
        Region spare = regions.get(1);
        int random = fillUntilOutOfFrames(pool.newHandle(HandleOption.PRIVILEGED), spare, PAGE);

        pool.checkInvariants();
        assertThat(shrinking).isGreaterThan(128 + 40);
        assertThat(pool.statistics().reclaimerCounters().get("compressor.swappedPages"))
                .isPositive();
        assertIntact(handle, regions.get(0), shrinking, PAGE / 4);
        assertIntact(handle, spare, random, PAGE);

        regions.get(0).close();
        assertThat(fillUntilOutOfFrames(handle, spare, PAGE)).isGreaterThan(128);
    }

    @Test
    void theLastFrameThatIsNotPinnedServesFaultsAlthoughTheCompressorDrainsTheReserve() {
        var rig = new Rig(pools, whole(100).stallLimit(Duration.ofMillis(20)));
        IntStream.range(0, 94).forEach(page -> rig.handle.pinForReading(rig.file, page));
        rig.write(rig.anon, 0, 100);

        assertThat(rig.pageout().parts.compaction().frames()).isPositive();
        assertThat(wrongPages(rig.handle, rig.anon, 0, 100)).isEmpty();
    }

    @Test
    void atALoadThatTheStoreSustainsUnderOnePercentOfFaultsWait() {
        PagePool pool = pools.open(whole(4096));
        List<Region> regions = List.of(pool.mapAnonymous(8000 * PAGE), pool.map(new FaultyStore(), 8000 * PAGE));
        Handle handle = pool.newHandle();
        Thresholds levels = ((Pageout) Insides.of(pool).parts().rules()).parts.thresholds();
        var random = new SplittableRandom(1);
        for (int i = 0; i < 20_000; i++) {
            handle.getAndAddLong(regions.get(i % 2), random.nextLong(8000) * PAGE, 1);
            if (i % 16 == 0) { // Paced by the daemons rather than the clock, since the machine may be busy.
                await(() -> pool.statistics().freeFrames() >= levels.min());
            }
        }

        PoolStatistics statistics = pool.statistics();
        assertThat(statistics.evictions()).isGreaterThan(10_000);
        assertThat(statistics.directReclaims()).isLessThan(statistics.faults() / 100);
    }

    @Test
    void onceTheWorkIsDoneEveryDaemonSleepsUntilWoken() {
        var rig = new Rig(pools, whole(256));
        rig.write(rig.anon, 0, 1000);
        rig.write(rig.file, 0, 1000);
        rig.pass(Duration.ofSeconds(1));
        rig.pool.stepReclaimer();

        Daemons daemons = Insides.of(rig.pool).daemons();
        assertThat(IntStream.range(0, 4).mapToLong(index -> daemons.get(index).runDue()))
                .containsOnly(Reclaimer.UNTIL_WOKEN);
    }

    private static PoolBuilder whole(int frames) {
        return exact(frames).policy("xnu").reclaimer("xnu");
    }

    /** Returns how many pages were written. */
    private static int fillUntilOutOfFrames(Handle handle, Region region, int randomBytes) {
        var written = new AtomicInteger();
        assertThatThrownBy(() -> {
                    for (int page = 0; page < region.pages(); page = written.incrementAndGet()) {
                        handle.write(region, (long) page * PAGE, contents(page, randomBytes), 0, PAGE);
                    }
                })
                .isInstanceOf(OutOfFramesException.class)
                .hasMessageContaining("out of memory");
        return written.get();
    }

    private static void assertIntact(Handle handle, Region region, int pages, int randomBytes) {
        byte[] bytes = new byte[PAGE];
        for (int page = 0; page < pages; page++) {
            handle.read(region, (long) page * PAGE, bytes, 0, PAGE);
            assertThat(bytes).isEqualTo(contents(page, randomBytes));
        }
    }

    private static byte[] contents(int page, int randomBytes) {
        byte[] noise = new byte[randomBytes];
        new SplittableRandom(page).nextBytes(noise);
        return Arrays.copyOf(noise, PAGE);
    }
}
