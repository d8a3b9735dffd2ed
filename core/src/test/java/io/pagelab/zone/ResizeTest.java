package io.pagelab.zone;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static io.pagelab.testing.Pools.wrongPages;
import static io.pagelab.zone.Places.bytesOf;
import static io.pagelab.zone.Places.counters;
import static io.pagelab.zone.Places.zonesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.AddressSpace;
import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PinnedPage;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.error.OutOfFramesException;
import io.pagelab.error.PageBusyException;
import io.pagelab.error.StoreException;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.ChildJvm;
import io.pagelab.testing.Eventually;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResizeTest {
    private static final String[] SIZES = {"spanned", "present", "managed"};
    private static final String NORMAL = "node0.normal";

    @RegisterExtension
    final Pools pools = new Pools();

    /** In sections of 16 frames, up to 256. */
    private static PoolBuilder elastic(int frames) {
        return exact(frames).set("maxMemory", bytesOf(256)).set("sectionSize", bytesOf(16));
    }

    @Test
    void aGrownPoolUsesEveryNewFrame() {
        PagePool pool = pools.open(elastic(20));
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 20);
        assertThat(counters(pool, NORMAL, SIZES)).containsExactly(32L, 32L, 20L);

        pool.resize(100);
        stamp(handle, region, 20, 100);

        assertThat(pool.frames()).isEqualTo(100);
        assertThat(counters(pool, NORMAL, SIZES)).containsExactly(112L, 112L, 100L);
        assertThat(pool.statistics().evictions()).isZero();
        assertThat(pool.statistics().residentFrames()).isEqualTo(100);
    }

    @Test
    void shrinkingMovesPagesWhileThereIsRoom() {
        PagePool pool = pools.open(elastic(128));
        Region gone = pool.mapAnonymous(100 * PAGE);
        Region kept = pool.mapAnonymous(28 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, gone, 0, 100);
        stamp(handle, kept, 0, 28);
        gone.close();

        pool.resize(28);

        assertThat(pool.statistics().evictions()).isZero();
        assertThat(faultsReading(pool, handle, kept, 0, 28)).isZero();
        assertThat(wrongPages(handle, kept, 0, 28)).isEmpty();
    }

    @Test
    void shrinkingEvictsWhatThePolicyValuesLeastAndNotWhatIsInTheWay() {
        PagePool pool = pools.open(elastic(128).policy("fifo"));
        Region region = pool.mapAnonymous(128 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 128);

        pool.resize(32);

        assertThat(faultsReading(pool, handle, region, 96, 128)).isZero();
        assertThat(wrongPages(handle, region, 0, 128)).isEmpty();
    }

    @Test
    void shrinkingMovesPagesToANodeThatHasRoom() {
        PagePool pool = pools.open(elastic(128).set("nodes", "2"));
        Region region = pool.mapAnonymous(64 * PAGE);
        stamp(pool.newHandle(), region, 0, 64);

        pool.resize(64);

        assertThat(zonesOf(pool, region, 0, 64)).containsExactly(NORMAL, "node1.normal");
    }

    @Test
    void aPinnedSectionIsPassedOverAndLeavesAHoleThatGrowthFills() {
        PagePool pool = pools.open(elastic(64));
        Region region = pool.mapAnonymous(64 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 64);
        handle.pinForWriting(region, 63);

        pool.resize(32);
        assertThat(counters(pool, NORMAL, SIZES)).containsExactly(64L, 32L, 32L);
        assertThat(wrongPages(handle, region, 0, 63)).isEmpty();
        pool.checkInvariants();

        pool.resize(64);
        assertThat(counters(pool, NORMAL, SIZES)).containsOnly(64L);
    }

    @Test
    void aPinnedFolioThatReachesIntoTheLastFramesIsPassedOver() {
        PagePool pool = pools.open(elastic(64));
        Region region = pool.mapAnonymous(64 * PAGE, 8 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 64);
        handle.pinForReading(region, 7);

        pool.resize(60);

        assertThat(counters(pool, NORMAL, SIZES)).containsExactly(64L, 64L, 60L);
        assertThat(wrongPages(handle, region, 0, 64)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void tooManyPinsFailAShrinkBeforeItDisturbsAPage(boolean ownPins) {
        // A thread's own pins cannot end while it waits, so it does not.
        PagePool pool = pools.open(elastic(64).latchLimit(ownPins ? Duration.ofDays(1) : Duration.ofMillis(20)));
        Region region = pool.mapAnonymous(64 * PAGE);
        stamp(pool.newHandle(), region, 0, 64);
        Handle pinner = pool.newHandle();
        Runnable pin = () -> LongStream.of(15, 31, 63).forEach(page -> pinner.pinForReading(region, page));
        if (ownPins) {
            pin.run();
        } else {
            Task.run(pin).get();
        }

        assertThatThrownBy(() -> pool.resize(32))
                .isInstanceOf(PageBusyException.class)
                .hasMessageContainingAll("cannot shrink the pool to 32 frames", "pinned");

        assertThat(pool.frames()).isEqualTo(64);
        assertThat(faultsReading(pool, pool.newHandle(), region, 0, 64)).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aShrinkThatWaitsForAPinEndsWithThePinOrThePool(boolean closes) {
        PagePool pool = pools.open(elastic(16).latchLimit(Duration.ofDays(1)));
        Region region = pool.mapAnonymous(16 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 16);
        PinnedPage pinned = handle.pinForReading(region, 15);
        Task<Void> shrink = Task.run(() -> pool.resize(8)).awaitBlocked();

        if (closes) {
            pool.close();
            assertThatIllegalStateException().isThrownBy(shrink::get).withMessageStartingWith("the pool is clos");
        } else {
            pinned.close();
            shrink.get();
            assertThat(pool.frames()).isEqualTo(8);
        }
    }

    @Test
    void movableMemoryGoesWhateverIsPinned() {
        PagePool pool = pools.open(elastic(16).set("zones", "normal:1,movable:0"));
        pool.resize(128);
        Region region = pool.mapAnonymous(100 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 100);
        LongStream.range(0, 10).forEach(page -> handle.pinForReading(region, page * 10));

        pool.resize(16);

        assertThat(counters(pool, "node0.movable", SIZES)).containsOnly(0L);
        assertThat(wrongPages(handle, region, 0, 100)).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> pool.resize(15)).withMessageContaining("too small");
    }

    @Test
    void aFailingStoreLeavesTheSizeAndTheWatermarksAsTheyWere() {
        PagePool pool = pools.open(elastic(128).reclaimer("kswapd").steppedBy(() -> 0));
        var store = new FaultyStore();
        Region region = pool.map(store, 64 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 64);
        Map<String, Integer> watermarks = pool.watermarks();
        store.failAllWrites(true);

        assertThatThrownBy(() -> pool.resize(32)).isInstanceOf(StoreException.class);
        assertThat(pool.frames()).isEqualTo(128);
        assertThat(pool.watermarks()).isEqualTo(watermarks);
        pool.checkInvariants();

        store.failAllWrites(false);
        pool.resize(32);
        assertThat(wrongPages(handle, region, 0, 64)).isEmpty();
    }

    @Test
    void aFullSwapFailsAShrink() {
        PagePool pool = pools.open(elastic(64).swapLimit(8 * PAGE));
        Region region = pool.mapAnonymous(48 * PAGE);
        Handle handle = pool.newHandle();
        stamp(handle, region, 0, 48);

        assertThatThrownBy(() -> pool.resize(16)).isInstanceOf(OutOfFramesException.class);
        assertThat(pool.frames()).isEqualTo(64);
        assertThat(wrongPages(handle, region, 0, 48)).isEmpty();
    }

    @Test
    void watermarksFollowTheSize() {
        PagePool formula =
                pools.open(PagePool.builder().frames(1024).store("memory").set("maxMemory", "64MiB"));
        formula.resize(16_384);
        assertThat(formula.watermarks()).isEqualTo(Map.of("kswapd.min", 256, "kswapd.low", 320, "kswapd.high", 384));

        PagePool given = pools.open(elastic(100).reclaimer("kswapd").watermarks(new Watermarks(10, 20, 30)));
        stamp(given.newHandle(), given.mapAnonymous(60 * PAGE), 0, 60);
        given.resize(50);
        assertThat(given.watermarks()).isEqualTo(Map.of("kswapd.min", 5, "kswapd.low", 10, "kswapd.high", 15));
        Eventually.holds(() -> given.freeListSize() > 15);
    }

    @Test
    void aForksSharedPagesAndTheirChargesMoveWithAShrink() {
        PagePool pool = pools.open(elastic(128));
        Handle handle = pool.newHandle();
        Region filler = pool.mapAnonymous(100 * PAGE);
        stamp(handle, filler, 0, 100);
        AddressSpace parent = pool.newSpace();
        parent.setQuota(24);
        Region region = parent.mapAnonymous(24 * PAGE);
        stamp(handle, region, 0, 24);
        Region copy = parent.fork().regions().getFirst();
        filler.close();

        pool.resize(24);

        assertThat(parent.chargedFrames()).isEqualTo(24);
        assertThat(faultsReading(pool, handle, copy, 0, 24)).isZero();
        handle.putLong(region, 0, -1);
        assertThat(wrongPages(handle, copy, 0, 24)).isEmpty();
    }

    static List<String> policies() {
        return PagePool.policies();
    }

    /** A policy that still reckoned with the largest size would keep too much hot, or scan too little. */
    @ParameterizedTest
    @MethodSource("policies")
    void aResizedPoolFaultsAboutAsOftenAsOneOpenedAtItsSize(String policy) {
        long fixed = skewedFaults(pools.open(exact(128).policy(policy)));
        PagePool resized = pools.open(exact(32).policy(policy).set("maxMemory", bytesOf(8192)));
        resized.resize(512);
        resized.resize(128);

        assertThat(skewedFaults(resized)).isBetween(fixed * 95 / 100, fixed * 105 / 100);
    }

    private static long skewedFaults(PagePool pool) {
        Region region = pool.mapAnonymous(1024 * PAGE);
        Handle handle = pool.newHandle();
        new SplittableRandom(1)
                .doubles(10_000)
                .forEach(chance -> handle.getLong(region, (long) Math.pow(1024, chance) * PAGE));
        return pool.statistics().faults();
    }

    @Test
    void anImpossibleSizeChangesNothing() {
        PagePool pool = pools.open(elastic(64).reclaimer("kswapd"));
        pool.mapAnonymous(64 * PAGE, 16 * PAGE);

        Map.of(0, "from 1 to 256", 257, "from 1 to 256", 2, "high watermark", 16, "which takes 16")
                .forEach((frames, message) -> assertThatIllegalArgumentException()
                        .isThrownBy(() -> pool.resize(frames))
                        .withMessageContaining(message));
        assertThat(pool.frames()).isEqualTo(64);
        assertThatIllegalStateException()
                .isThrownBy(() -> pools.open(exact(8)).resize(4))
                .withMessageContaining("maxMemory");
    }

    @Test
    void theSystemGetsTheMemoryBack() throws Exception {
        long[] mebibytes = Stream.of(ChildJvm.run(Breathing.class, "").split(" "))
                .mapToLong(Long::parseLong)
                .toArray();

        assertThat(mebibytes[0]).as("opened").isBetween(8L, 9L);
        assertThat(mebibytes[1]).as("grown").isBetween(64L, 65L);
        assertThat(mebibytes[2]).as("shrunk").isBetween(4L, 5L);
    }

    /** Prints how much of a pool's mapping Linux says is the process's own memory, at three sizes. */
    static final class Breathing {
        private static final Pattern OWN = Pattern.compile("(?s)\\.sections.*?Anonymous:\\s+(\\d+) kB");

        public static void main(String[] arguments) throws IOException {
            try (PagePool pool = PagePool.builder()
                    .memory(8 << 20)
                    .set("maxMemory", "256MiB")
                    .open()) {
                for (int frames : new int[] {2048, 16_384, 1024}) {
                    pool.resize(frames);
                    long kibibytes = OWN.matcher(Files.readString(Path.of("/proc/self/smaps")))
                            .results()
                            .mapToLong(found -> Long.parseLong(found.group(1)))
                            .sum();
                    System.out.print((kibibytes >> 10) + " ");
                }
            }
        }
    }
}
