package io.pagelab.replay;

import static io.pagelab.replay.Replays.results;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Region;
import io.pagelab.config.PoolKeys;
import io.pagelab.replay.input.BadInputException;
import io.pagelab.replay.input.ConfigFile;
import io.pagelab.replay.workload.PageSequence;
import io.pagelab.replay.workload.Workload;
import io.pagelab.replay.workload.WorkloadOptions;
import io.pagelab.spi.Watermarks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replay under the library's settings file, and under the reclaimers that only such a file tunes. */
class ReplayConfigTest {
    private static final String TRACE = "zipf:pages=3000,skew=0.7,accesses=30000,writes=0.3";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "policy=clock reclaimer=kswapd memory=16MiB pageSize=16KiB",
                "policy=mglru reclaimer=kswapd frames=900 kswapd.scaleFactor=500 kswapd.min=7 mglru.walk=false",
                "policy=wsclock reclaimer=demand frames=900 wsclock.window=800 minTtl=300us swapLimit=12MiB",
                "policy=lpet reclaimer=lpet memory=2MiB",
                "policy=fifo reclaimer=demand frames=900 nodes=3 zones=normal:2,movable:0,device:1 maxMemory=64MiB",
                "policy=xnu reclaimer=xnu frames=900 compressor.codec=none",
                "policy=cachelib-2q reclaimer=cachelib frames=900 cachelib.tiers=memory:1,file:3",
                "policy=cachelib-lru reclaimer=cachelib frames=900 cachelib.classes=4096:3,1024:1",
                "policy=cachelib-lru reclaimer=cachelib frames=900 cachelib.maxAcAllocationWatermark=50"
                        + " cachelib.sizeThresholdPolicy=1KiB"
            })
    void aFileMeansTheSameAsInTheLibrary(String settings) throws IOException {
        ReplayResult replayed = results(replay(settings)).getFirst();

        PoolStatistics library = inTheLibrary(file(settings));
        assertThat(library.evictions()).isPositive();
        assertThat(List.of(replayed.faults(), replayed.writeBacks(), replayed.directReclaims()))
                .isEqualTo(List.of(library.faults(), library.writeBacks(), library.directReclaims()));
    }

    @Test
    void whatIsSetBesideTheFileOverridesIt() throws IOException {
        String file = "policy=fifo reclaimer=lpet frames=50 wsclock.window=1 kswapd.min=1 kswapd.low=2 kswapd.high=3";

        assertThat(results(overridden(replay(file))))
                .isEqualTo(results(overridden(Replay.builder().traces(List.of(TRACE)))));
    }

    @Test
    void aFileWithoutAReclaimerIsReplayedOnDemandWithANote() throws IOException {
        Replay.Builder replay = replay("policy=clock frames=3");

        assertThat(results(replay).getFirst().reclaimer()).isEqualTo("demand");
        assertThat(replay.build().notes()).singleElement().asString().contains("names no reclaimer");
        assertThat(replay.reclaimer("demand").build().notes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"minTtl=1s", "swapLimit=1MiB"})
    void runningOutOfMemoryByALimitIsBadInput(String limit) throws IOException {
        Replay replay = replay("frames=100 " + limit)
                .policies(List.of("opt", "fifo", "clock"))
                .build();

        assertThatThrownBy(() -> replay.run((_, _) -> {}))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("fifo with 100 frames: out of memory");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lpet", "xnu", "cachelib"})
    void aDesignRepeatsItsCountsAlsoWhileItsStoreIsChecked(String reclaimer) {
        Replay.Builder replay = Replays.of(TRACE, List.of("xnu"), "20%").reclaimer(reclaimer);
        List<ReplayResult> first = results(replay);

        assertThat(results(replay)).isEqualTo(first);
        assertThat(results(replay.store("file"))).isEqualTo(first);
    }

    @Test
    void aLargePoolKeepsTheLevelsOfItsOwnSize() {
        Replay.Builder replay = Replays.of("loop:pages=90000,accesses=180000", List.of("lpet"), "200%");

        assertThat(results(replay.reclaimer("lpet")).getFirst().faults()).isEqualTo(90_000);
    }

    @Test
    void theCompressorCostsFrames() throws IOException {
        String settings = "policy=xnu reclaimer=xnu frames=900";
        long compressing = results(replay(settings)).getFirst().faults();
        long without =
                results(replay(settings + " compressor.codec=none")).getFirst().faults();

        assertThat(compressing).isGreaterThan(without * 11 / 10);
    }

    @Test
    void theXnuReclaimerRunsItsOwnPolicyAndRefusesAnother() throws IOException {
        Replay.Builder replay = replay("reclaimer=xnu frames=900");

        assertThat(results(replay)).extracting(ReplayResult::policy).containsExactly("xnu", "lru", "opt");
        assertThatThrownBy(replay.policies(List.of("clock"))::build)
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("xnu", "policy");
    }

    private static Replay.Builder overridden(Replay.Builder replay) {
        return replay.policies(List.of("wsclock"))
                .frames(List.of("700"))
                .reclaimer("kswapd")
                .window(900)
                .watermarks(new Watermarks(10, 50, 200));
    }

    private Replay.Builder replay(String settings) throws IOException {
        ConfigFile config = ConfigFile.read(file(settings));
        long pageSize = config.find(PoolKeys.PAGE_SIZE).orElse(4096L);
        return Replay.builder()
                .traces(List.of(TRACE))
                .config(config)
                .options(WorkloadOptions.DEFAULT.withPageSize(pageSize));
    }

    private Path file(String settings) throws IOException {
        return Files.write(folder.resolve("pool.properties"), List.of(settings.split(" ")));
    }

    private static PoolStatistics inTheLibrary(Path file) {
        var accesses = new AtomicLong();
        try (PageSequence sequence = Workload.of(TRACE).load(_ -> {});
                PagePool pool = PagePool.builder()
                        .load(file)
                        .steppedBy(() -> accesses.get() * 1_000)
                        .open();
                Handle handle = pool.newHandle()) {
            Region region = pool.mapAnonymous((long) sequence.distinctPages() * pool.pageSize());
            for (int index = 0; index < sequence.batchCount(); index++) {
                for (int access : sequence.batch(index)) {
                    long offset = (long) PageSequence.page(access) * pool.pageSize();
                    accesses.incrementAndGet();
                    if (PageSequence.isWrite(access)) {
                        handle.putLong(region, offset, 1);
                    } else {
                        handle.getLong(region, offset);
                    }
                    if (accesses.get() % 64 == 0) {
                        pool.stepReclaimer();
                    }
                }
            }
            return pool.statistics();
        }
    }
}
