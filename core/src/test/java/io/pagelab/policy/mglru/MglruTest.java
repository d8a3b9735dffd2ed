package io.pagelab.policy.mglru;

import static io.pagelab.testing.Pools.PAGE;
import static io.pagelab.testing.Pools.exact;
import static io.pagelab.testing.Pools.faultsReading;
import static io.pagelab.testing.Pools.stamp;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.Region;
import io.pagelab.evict.PolicyView;
import io.pagelab.spi.Watermarks;
import io.pagelab.testing.FaultyStore;
import io.pagelab.testing.Pools;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A fresh pool fills its frames in order, so page {@code n} of the first pages touched is in frame {@code n}. */
class MglruTest {
    private static final MglruSettings NO_WALK = new MglruSettings(60, false, false, false);

    @RegisterExtension
    final Pools pools = new Pools();

    private final AtomicLong now = new AtomicLong();
    private Mglru mglru;
    private PagePool pool;
    private Handle handle;
    private Region anon;
    private Region file;

    @Test
    void theWalkPromotesAccessedPagesAndEverythingElseAges() {
        open(8, MglruSettings.DEFAULT);
        anon = pool.mapAnonymous(8 * PAGE); // One young entry makes so small a region dense.
        read(anon, 0, 4);
        read(anon, 0, 1);
        mglru.age();
        read(anon, 1, 2);
        copy(anon, 2);
        read(anon, 4, 5);
        mglru.age();

        assertThat(IntStream.range(0, 6).map(mglru::ageOf)).containsExactly(2, 1, 2, 2, 1, -1);
        assertThat(counter("maxSeq")).isEqualTo(5);
    }

    @Test
    void aFifthGenerationMergesTheOldestIntoTheNextInOrder() {
        open(5000, MglruSettings.DEFAULT);
        read(anon, 0, 4990);
        mglru.age();
        read(anon, 4990, 5000);
        for (int i = 0; i < 6; i++) {
            now.addAndGet(1000);
            mglru.age();
        }
        assertThat(IntStream.range(0, 5000)).allMatch(frame -> mglru.ageOf(frame) == 3);
        assertThat(counter("maxSeq") - counter("minSeqAnon")).isEqualTo(3);
        assertThat(counter("oldestAnonAgeNanos")).isEqualTo(3000);

        read(anon, 5000, 5100);
        assertThat(read(anon, 100, 5100)).as("the first hundred left first").isZero();
    }

    @Test
    void theBloomFilterSkipsSparseTablesAndEvictionStillRescuesTheirPages() {
        open(1024, MglruSettings.DEFAULT);
        read(anon, 0, 1024);
        read(anon, 512, 512 + 64);
        mglru.age();
        assertThat(counter("tablesWalked")).as("the first walk is full").isEqualTo(2);

        read(anon, 0, 1);
        read(anon, 600, 601);
        mglru.age();
        assertThat(counter("tablesSkipped")).isOne();
        assertThat(List.of(mglru.ageOf(0), mglru.ageOf(600))).containsExactly(2, 1);

        read(anon, 2000, 2001);
        assertThat(mglru.ageOf(0)).isZero();
    }

    @Test
    void lookAroundPromotesYoungNeighboursWithinTheWindow() {
        open(200, NO_WALK);
        read(anon, 0, 200);
        mglru.age();
        mglru.age();
        IntStream.of(0, 63, 64).forEach(page -> read(anon, page, page + 1));

        read(anon, 1000, 1001);

        assertThat(IntStream.of(0, 62, 63, 64).map(mglru::ageOf)).containsExactly(0, 2, 0, 2);
        assertThat(counter("tablesWalked")).isZero();
    }

    @Test
    void aDenseLookAroundPutsItsTableBackInTheWalk() {
        open(200, MglruSettings.DEFAULT);
        read(anon, 0, 200);
        mglru.age();
        mglru.age();
        read(anon, 0, 8);
        read(anon, 300, 301);
        long walked = counter("tablesWalked");
        mglru.age();
        assertThat(counter("tablesWalked")).isEqualTo(walked + 1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anOldPagesUnusedNeighboursAreDemotedOnlyOnRequest(boolean demote) {
        open(20, new MglruSettings(60, false, demote, false));
        read(anon, 0, 10);
        mglru.age();
        mglru.age();
        read(anon, 10, 20);
        read(anon, 11, 12);

        read(anon, 1000, 1001);

        assertThat(List.of(mglru.ageOf(10), mglru.ageOf(11))).containsExactly(demote ? 2 : 0, 0);
    }

    @Test
    void aHotSetOutlastsAScan() {
        open(256, MglruSettings.DEFAULT);
        read(anon, 0, 64);
        long hotFaults = 0;
        for (int start = 1000; start < 9000; start += 40) {
            hotFaults += read(anon, 0, 64);
            read(anon, start, start + 40);
        }
        assertThat(hotFaults).isZero();
    }

    @Test
    void tiersLearnFromRefaultsToSpareOftenCopiedPages() {
        open(10_000, MglruSettings.DEFAULT);
        long withTiers = hotFaultsAmidACopiedScan();
        assertThat(counter("protectedPages")).isPositive();

        // Copies never set the accessed bit, so without tiers MGLRU would be a FIFO here.
        use(exact(10_000).policy("fifo"));
        assertThat(withTiers).isLessThan(hotFaultsAmidACopiedScan() / 2);
    }

    private long hotFaultsAmidACopiedScan() {
        var random = new SplittableRandom(7);
        byte[] buffer = new byte[8];
        for (long page = 10_000; page < 100_000; page++) {
            handle.read(file, random.nextLong(4000) * PAGE, buffer, 0, 8);
            handle.read(file, random.nextLong(4000) * PAGE, buffer, 0, 8);
            handle.read(file, page * PAGE, buffer, 0, 8);
        }
        return pool.statistics().refaults();
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "true, 2"})
    void softFaultsCountTowardRefsOnlyOnRequest(boolean count, int refs) {
        open(64, new MglruSettings(60, true, false, count));
        read(anon, 0, 64);
        for (int i = 0; i < 2; i++) {
            read(anon, 0, 64);
            mglru.age();
        }
        assertThat(Shadow.refs(mglru.evicted(0))).isEqualTo(refs);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "60, 0", "200, 20"})
    void swappinessDecidesBetweenEquallyOldTypes(int swappiness, int anonEvicted) {
        open(100, new MglruSettings(swappiness, true, false, false));
        stamp(handle, anon, 0, 50);
        read(file, 0, 50);
        read(file, 100, 120);
        assertThat(pool.statistics().swappedPages()).isEqualTo(anonEvicted);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 50"})
    void anOlderAnonymousGenerationGoesFirstUnlessSwappinessIsZero(int swappiness, int anonEvicted) {
        open(100, new MglruSettings(swappiness, true, false, false));
        stamp(handle, anon, 0, 50);
        read(file, 0, 1000);
        assertThat(pool.statistics().swappedPages()).isEqualTo(anonEvicted);
    }

    @Test
    void withoutSwapOnlyFilePagesAreTried() {
        open(exact(100).swapLimit(0), MglruSettings.DEFAULT);
        stamp(handle, anon, 0, 50);
        read(file, 0, 1000);
        assertThat(pool.statistics().failedWrites()).isZero();
        assertThat(pool.statistics().fallbackSweeps()).isZero();
    }

    @Test
    void withNothingThatItMayEvictItDoesNotAge() {
        open(100, new MglruSettings(0, true, false, false));
        stamp(handle, anon, 0, 1000);
        assertThat(counter("maxSeq")).isEqualTo(3);
        assertThat(pool.statistics().fallbackSweeps())
                .as("swapping beats failing")
                .isEqualTo(900);
    }

    @Test
    void aDirtyFilePageIsPassedOverOnce() {
        open(20, MglruSettings.DEFAULT);
        stamp(handle, file, 0, 1);
        read(file, 1, 25);
        assertThat(pool.statistics().writeBacks()).isZero();
        read(file, 25, 100);
        assertThat(pool.statistics().writeBacks()).isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void victimsStayVictimsWhileAnotherThreadAges(int agings) {
        var swap = new FaultyStore();
        open(exact(64).store(_ -> swap).reclaimer("kswapd").watermarks(new Watermarks(1, 20, 30)), NO_WALK);
        stamp(handle, anon, 0, 60);
        swap.duringWrite = () -> {
            swap.duringWrite = () -> {};
            IntStream.range(0, agings).forEach(_ -> mglru.age());
        };

        pool.stepReclaimer();

        int evicted = (int) pool.statistics().evictions();
        assertThat(evicted).isGreaterThan(20);
        assertThat(read(anon, evicted, 60)).as("the oldest left").isZero();
    }

    @Test
    void theBuilderPassesItsSettingsOn() {
        pool = pools.open(exact(100).policy("mglru").set("mglru.walk", "false").set("mglru.swappiness", "0"));
        handle = pool.newHandle();
        stamp(handle, pool.mapAnonymous(50 * PAGE), 0, 50);
        read(pool.map(new FaultyStore(), 1000 * PAGE), 0, 1000);
        assertThat(pool.statistics().swappedPages()).isZero();
        assertThat(counter("tablesWalked")).isZero();
    }

    private void open(int frames, MglruSettings settings) {
        open(exact(frames), settings);
    }

    private void open(PoolBuilder builder, MglruSettings settings) {
        use(builder.policy(host -> mglru = new Mglru((PolicyView) host, settings)));
    }

    private void use(PoolBuilder builder) {
        pool = pools.open(builder.steppedBy(now::get));
        handle = pool.newHandle();
        anon = pool.mapAnonymous(100_000 * PAGE);
        file = pool.map(new FaultyStore(), 100_000 * PAGE);
    }

    /** Returns the faults. */
    private long read(Region region, int from, int to) {
        return faultsReading(pool, handle, region, from, to);
    }

    private void copy(Region region, int page) {
        handle.read(region, (long) page * PAGE, new byte[8], 0, 8);
    }

    private long counter(String name) {
        return pool.statistics().policyCounters().get(name);
    }
}
