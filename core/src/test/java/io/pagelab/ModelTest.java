package io.pagelab;

import static io.pagelab.testing.Model.FRAMES;
import static io.pagelab.testing.Pools.exact;

import io.pagelab.testing.Model;
import io.pagelab.testing.Pools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@link Model} on the built-in parts. Stores that need a server run it in their own tests. */
class ModelTest {
    private static final boolean QUICK = Boolean.getBoolean("pagelab.quick");

    @RegisterExtension
    final Pools pools = new Pools();

    /** Every policy meets every reclaimer that takes it, and the stores take turns. */
    static Stream<Arguments> noByteIsWrong() {
        List<String> policies = PagePool.policies();
        List<String> reclaimers = PagePool.reclaimers();
        Stream.Builder<Arguments> cases = Stream.builder();
        for (int p = 0; p < policies.size(); p++) {
            for (int r = 0; r < reclaimers.size(); r++) {
                if (Pools.goTogether(policies.get(p), reclaimers.get(r))) {
                    cases.add(Arguments.of(policies.get(p), reclaimers.get(r), (p + r) % 2 == 0 ? "file" : "memory"));
                }
            }
        }
        return cases.build();
    }

    @ParameterizedTest
    @MethodSource
    void noByteIsWrong(String policy, String reclaimer, String store, @TempDir Path folder) throws IOException {
        check(exact(FRAMES).policy(policy).reclaimer(reclaimer).store(store), folder);
    }

    @ParameterizedTest
    @MethodSource("noByteIsWrong")
    @Tag("slow")
    void norWithFolios(String policy, String reclaimer, String store, @TempDir Path folder) throws IOException {
        String fit = List.of("first", "next", "best", "worst")
                .get(PagePool.policies().indexOf(policy) % 4);
        PoolBuilder builder = exact(FRAMES).policy(policy).reclaimer(reclaimer).store(store);
        Model.checkWithFolios(pools, builder.set("folio.fit", fit), folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"eager", "batched"})
    void norWithFoliosAndShootdowns(String mode, @TempDir Path folder) throws IOException {
        Model.checkWithFolios(pools, exact(FRAMES).reclaimer("kswapd").set("tlb.mode", mode), folder);
    }

    @ParameterizedTest
    @CsvSource({"mglru.walk, false", "mglru.demoteNeighbours, true", "mglru.countSoftFaults, true"})
    void norWithAnySwitchOfMglru(String key, String value, @TempDir Path folder) throws IOException {
        check(exact(FRAMES).policy("mglru").reclaimer("kswapd").set(key, value), folder);
    }

    @Test
    void norWithAWindowInWsclock(@TempDir Path folder) throws IOException {
        Model.check(pools, exact(FRAMES).policy("wsclock").set("wsclock.window", String.valueOf(2 * FRAMES)), folder);
    }

    private void check(PoolBuilder builder, Path folder) throws IOException {
        if (QUICK) {
            Model.checkBriefly(pools, builder, folder);
        } else {
            Model.check(pools, builder, folder);
        }
    }
}
