package io.pagelab.zone;

import static io.pagelab.testing.Pools.exact;
import static io.pagelab.zone.Places.bytesOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.pagelab.Handle;
import io.pagelab.PagePool;
import io.pagelab.PoolBuilder;
import io.pagelab.PoolStatistics;
import io.pagelab.ZoneKind;
import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import io.pagelab.testing.Twist;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ZonedModelTest {
    @RegisterExtension
    final Pools pools = new Pools();

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"clock, demand, 1", "mglru, kswapd, 1", "lpet, lpet, 1", "adaptive, kswapd, 2"})
    void threadsOnTheirOwnNodesAndKindsShareEveryPage(String policy, String reclaimer, int folioPages)
            throws IOException {
        Twist spread = new Twist() {
            @Override
            public Handle newHandle(PagePool pool, int thread) {
                return pool.newHandleOn(thread % 2, ZoneKind.values()[thread]);
            }
        };
        PoolBuilder builder = exact(Model.FRAMES + 32)
                .policy(policy)
                .reclaimer(reclaimer)
                .set("nodes", "2")
                .set("zones", "dma:1,normal:1,movable:1,device:1");

        PoolStatistics counts = Model.checkWith(spread, folioPages, pools, builder, folder);

        assertThat(counts.migrations()).isPositive();
        assertThat(counts.reclaimerCounters().get("nodeMisses")).isPositive();
    }

    static Stream<Arguments> resizings() {
        List<String> reclaimers = List.of("kswapd", "demand", "lpet");
        List<String> policies = PagePool.policies();
        return IntStream.range(0, policies.size())
                .mapToObj(index -> Arguments.of(
                        policies.get(index),
                        reclaimers.get(index % 3),
                        1 + index % 2,
                        index % 4 < 2 ? "normal:1" : "normal:1,movable:3",
                        index % 5 == 0 ? 4 : 1));
    }

    @ParameterizedTest
    @MethodSource("resizings")
    void thePoolGrowsAndShrinksUnderLoad(String policy, String reclaimer, int nodes, String zones, int folioPages)
            throws IOException {
        var random = new SplittableRandom(1);
        Twist breathing = new Twist() {
            @Override
            public void interfere(PagePool pool) {
                int frames = random.nextInt(40, 97);
                pool.resize(frames);
                assertThat(pool.frames()).isEqualTo(frames);
            }
        };
        PoolBuilder builder = exact(96)
                .policy(policy)
                .reclaimer(reclaimer)
                .set("nodes", Integer.toString(nodes))
                .set("zones", zones)
                .set("maxMemory", bytesOf(96))
                .set("sectionSize", bytesOf(8));

        assertThat(Model.checkWith(breathing, folioPages, pools, builder, folder)
                        .migrations())
                .isPositive();
    }
}
