package io.pagelab.replay;

import static io.pagelab.replay.Replays.results;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolStatistics;
import io.pagelab.Recording;
import io.pagelab.Region;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A live pool is recorded, and the replay of that file must count what the pool counted. */
class RecordedPoolTest {
    private static final int PAGE = 4096;
    private static final int PAGES = 600;
    private static final int FRAMES = 100;
    private static final int OPERATIONS = 10_000;

    @TempDir
    Path folder;

    private final SplittableRandom random = new SplittableRandom(1);

    static List<String> everyPolicy() {
        return PagePool.policies();
    }

    /** Those two weigh what a trace leaves out: copies against loads, files against swap, and the gaps between pages. */
    static Stream<String> allButMglruAndXnu() {
        return everyPolicy().stream().filter(policy -> !policy.equals("mglru") && !policy.equals("xnu"));
    }

    @ParameterizedTest
    @MethodSource("everyPolicy")
    void loadsAndStoresInOneRegion(String policy) {
        assertReplayAgrees(policy, "app.trace", (pool, handle) -> {
            Region region = pool.mapAnonymous(PAGES * PAGE);
            for (int i = 0; i < OPERATIONS; i++) {
                long offset = (i < PAGES ? i : skewedPage()) * PAGE;
                if (random.nextInt(4) == 0) {
                    handle.putLong(region, offset, i);
                } else {
                    handle.getLong(region, offset);
                }
            }
        });
    }

    @ParameterizedTest
    @MethodSource("allButMglruAndXnu")
    void everyKindOfAccessInAFileAndASparseRegion(String policy) {
        assertReplayAgrees(policy, "app.trace.gz", (pool, handle) -> {
            Region file = pool.mapFile(folder.resolve("data"), (PAGES + 3) * PAGE);
            Region sparse = pool.mapAnonymous(1L << 40);
            byte[] bytes = new byte[2 * PAGE];
            for (int i = 0; i < OPERATIONS; i++) {
                Region region = random.nextBoolean() ? file : sparse;
                long page = skewedPage() * (region == sparse ? 100_003 : 1);
                long offset = page * PAGE;
                switch (random.nextInt(9)) {
                    case 0 -> handle.read(region, offset + 1, bytes, 0, bytes.length);
                    case 1 -> handle.write(region, offset, bytes, 0, bytes.length);
                    case 2 -> handle.getAndAddLong(region, offset, 1);
                    case 3 -> handle.compareAndSetLong(region, offset, 0, 1);
                    case 4 -> handle.pinForReading(region, page).close();
                    case 5 -> handle.pinForWriting(region, page).close();
                    case 6 -> handle.putInt(region, offset + PAGE - 2, i);
                    default -> handle.getLong(region, offset);
                }
            }
        });
    }

    private long skewedPage() {
        return (long) (PAGES * Math.pow(random.nextDouble(), 4));
    }

    private void assertReplayAgrees(String policy, String name, BiConsumer<PagePool, Handle> work) {
        Path trace = folder.resolve(name);
        PoolStatistics live;
        try (PagePool pool = PagePool.builder()
                        .frames(FRAMES)
                        .policy(policy)
                        .reclaimer("demand")
                        .store("memory")
                        .set("readAhead", "0")
                        .set("writeCluster", "1")
                        .open();
                Handle handle = pool.newHandle();
                Recording _ = pool.record(trace)) {
            work.accept(pool, handle);
            live = pool.statistics();
        }

        ReplayResult replayed = results(Replays.of(trace.toString(), List.of(policy), String.valueOf(FRAMES)))
                .getFirst();

        assertThat(live.refaults()).isGreaterThan(1000);
        assertThat(List.of(replayed.accesses(), replayed.faults(), replayed.writeBacks()))
                .isEqualTo(List.of(live.accesses(), live.faults(), live.writeBacks()));
    }
}
